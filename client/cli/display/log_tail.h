#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// Finds what is new in successive views of the end of a growing log.
class LogTail {
 public:
  // A line that has no end yet is held back, unless this is the last view.
  std::vector<std::string> new_lines(std::string_view view, bool is_last);

 private:
  std::string shown_;
};

}  // namespace ldpm
