#include "report/pages/page.h"

#include <fmt/format.h>

#include "common/safe_text.h"
#include "common/text.h"

namespace ldpm {
namespace {

constexpr const char* kStyle = R"(
@page { margin: 16mm; }
body { font: 10.5pt/1.4 system-ui, sans-serif; color: #222; background: #fff; max-width: 178mm; margin: 2em auto; overflow-wrap: anywhere; }
@media print { body { margin: 0 auto; } }
h1 { font-size: 19pt; margin: 0; }
h2 { font-size: 13pt; margin: 1.4em 0 0.4em; border-bottom: 1px solid #bbb; break-after: avoid; }
header p, figcaption { color: #555; font-size: 9.5pt; margin: 0.2em 0; }
.finding { font-size: 12.5pt; border-left: 4px solid #1766b5; padding: 0.3em 0.8em; }
.warnings { border: 2px solid #c2410c; padding: 0.5em 1em 0.5em 2em; }
table { border-collapse: collapse; width: 100%; margin: 0.6em 0; font-size: 9.5pt; }
th, td { border-bottom: 1px solid #ddd; padding: 0.2em 0.5em; text-align: left; vertical-align: top; }
th { overflow-wrap: normal; }
.numbers :is(th, td):not(:first-child) { text-align: right; font-variant-numeric: tabular-nums; }
.numbers td:not(:first-child) { white-space: nowrap; }
.words td:first-child { white-space: nowrap; }
tr, figure, li { break-inside: avoid; }
figure { margin: 0.8em 0; text-align: center; }
figure > svg, img { max-width: 100%; height: auto; }
img, .single > svg { max-height: 95mm; }
pre { font-size: 8.5pt; white-space: pre-wrap; columns: 2; }
)";

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, xml_text(printable(text)));
}

// A key such as test.span keeps its spelling.
std::string capitalised(std::string text) {
  const bool starts_with_key = text.find_first_of("._[") < text.find(' ');
  if (!text.empty() && !starts_with_key) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

std::string items_of(const std::vector<std::string>& texts) {
  std::string items;
  for (const std::string& text : texts)
    items += element("li", capitalised(text) + (text.ends_with('.') ? "" : ".")) + "\n";
  return items;
}

}  // namespace

ReportPage::ReportPage(const std::string& title, const std::string& subtitle)
    : title_(title), body_("<header>" + element("h1", title) + element("p", subtitle) + "</header>\n") {}

void ReportPage::heading(std::string_view text) { body_ += element("h2", text) + "\n"; }
void ReportPage::paragraph(std::string_view text) { body_ += element("p", text) + "\n"; }
void ReportPage::finding(std::string_view text) {
  body_ += "<div class=\"finding\">" + element("span", text) + "</div>\n";
}
void ReportPage::list(const std::vector<std::string>& items) { body_ += "<ul>" + items_of(items) + "</ul>\n"; }

void ReportPage::warnings(const std::vector<std::string>& texts) {
  heading("Warnings");
  if (texts.empty()) return paragraph("There are none.");
  body_ += "<ul class=\"warnings\">" + items_of(texts) + "</ul>\n";
}

void ReportPage::table(const Row& headings, const std::vector<Row>& rows, bool holds_words) {
  const auto line = [](const Row& cells, const char* tag) {
    std::string html = "<tr>";
    for (const std::string& cell : cells) html += element(tag, cell);
    return html + "</tr>\n";
  };
  if (rows.empty()) return;
  body_ += fmt::format("<table class=\"{}\">", holds_words ? "words" : "numbers");
  if (!headings.empty()) body_ += "<thead>" + line(headings, "th") + "</thead>";
  for (const Row& row : rows) body_ += line(row, "td");
  body_ += "</table>\n";
}

void ReportPage::code(std::string_view text) {
  body_ += "<pre>";
  for (const std::string_view line : split(text, '\n')) body_ += xml_text(printable(line)) + "\n";
  body_ += "</pre>\n";
}

void ReportPage::plot(const std::string& svg, std::string_view caption) {
  // A plot of several panels would be too small at the height of one.
  const bool is_single = svg.find("<g transform") == svg.rfind("<g transform");
  if (!svg.empty())
    body_ += fmt::format("<figure{}>{}{}</figure>\n", is_single ? " class=\"single\"" : "", svg,
                         element("figcaption", caption));
}

void ReportPage::picture(std::string_view bytes, const char* type, std::string_view caption) {
  if (bytes.empty()) return;
  body_ += fmt::format("<figure><img alt=\"\" src=\"data:{};base64,{}\">{}</figure>\n", type, base64(bytes),
                       element("figcaption", caption));
}

std::string ReportPage::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
{}
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     element("title", title_), kStyle, body_);
}

}  // namespace ldpm
