#include "common/svg_text.h"

#include <fmt/core.h>

#include "common/safe_text.h"

namespace ldpm {

std::string svg_text(double x, double y, const char* anchor, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", x, y, anchor, attributes,
                     xml_text(text));
}

}  // namespace ldpm
