#pragma once

#include <array>
#include <string>
#include <vector>

namespace ldpm {

struct Plot {
  std::string title;  // may be any user's text
  std::string x_label;
  std::string y_label;
  std::vector<double> x;
  std::vector<double> y;
  std::size_t marked_point = 0;
  std::string mark_label;             // no point is marked if it is empty
  std::vector<double> reference_y;    // a dashed curve over the same x, if any
  std::array<std::string, 2> legend;  // of the curve and that reference
};

std::string to_svg(const Plot& plot);

}  // namespace ldpm
