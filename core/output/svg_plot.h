#pragma once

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
  std::string mark_label;
};

std::string to_svg(const Plot& plot);

}  // namespace ldpm
