#include "common/svg_text.h"

#include <fmt/core.h>

namespace ldpm {

static std::string escaped(std::string_view text) {
  std::string xml;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // XML has no way to write control characters, U+FFFE or U+FFFF.
    if (text.substr(i, 3) == "\xEF\xBF\xBE" || text.substr(i, 3) == "\xEF\xBF\xBF") {
      i += 2;
    } else if (text[i] == '<' || text[i] == '>' || text[i] == '&') {
      xml += fmt::format("&#{};", static_cast<int>(text[i]));
    } else {
      xml += static_cast<unsigned char>(text[i]) < ' ' ? ' ' : text[i];
    }
  }
  return xml;
}

std::string svg_text(double x, double y, const char* anchor, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", x, y, anchor, attributes,
                     escaped(text));
}

}  // namespace ldpm
