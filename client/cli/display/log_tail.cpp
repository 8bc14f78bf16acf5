#include "client/cli/display/log_tail.h"

namespace ldpm {
namespace {

// The length of the longest end of `shown` that `view` begins with.
std::size_t overlap(std::string_view shown, std::string_view view) {
  while (!view.starts_with(shown)) shown.remove_prefix(1);
  return shown.size();
}

}  // namespace

std::vector<std::string> LogTail::new_lines(std::string_view view, bool is_last) {
  if (!is_last) view = view.substr(0, view.rfind('\n') + 1);
  std::vector<std::string> lines;
  for (std::size_t start = overlap(shown_, view); start < view.size(); start += lines.back().size() + 1) {
    lines.emplace_back(view.substr(start, view.find('\n', start) - start));
  }
  shown_ = view;
  return lines;
}

}  // namespace ldpm
