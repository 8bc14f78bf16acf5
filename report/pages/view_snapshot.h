#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// What a picture needs of a snapshot's compact form. Lengths are in mm, and each point has three numbers.
struct ViewSnapshot {
  std::vector<float> skin;      // three points for each triangle
  std::vector<float> facets;    // likewise
  std::vector<float> openings;  // of each facet
  std::vector<float> bars;      // two points for each piece
};

// docs/results.md gives the format. Throws InputError, naming `file`.
ViewSnapshot read_view(std::string_view bytes, const std::string& file);

}  // namespace ldpm
