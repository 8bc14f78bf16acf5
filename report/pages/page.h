#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// An HTML file that needs no other, and runs no script. All text that it is given may be any user's, and stays text.
class ReportPage {
 public:
  using Row = std::vector<std::string>;

  ReportPage(const std::string& title, const std::string& subtitle);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  // The sentence that a reader should take away.
  void finding(std::string_view text);
  void list(const std::vector<std::string>& items);
  // Under a heading of their own, which says so if there are none.
  void warnings(const std::vector<std::string>& texts);
  // Columns after the first are set to the right, unless the table `holds_words`. `headings` may be empty.
  void table(const Row& headings, const std::vector<Row>& rows, bool holds_words = false);
  void code(std::string_view text);
  // Only for SVG that this program has just written, since it becomes a part of the page.
  void plot(const std::string& svg, std::string_view caption);
  // Any file's content. `type` is such as "image/png".
  void picture(std::string_view bytes, const char* type, std::string_view caption);

  std::string html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace ldpm
