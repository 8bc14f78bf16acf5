#include "common/tables/workbook.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <pugixml.hpp>

#include "common/input_error.h"
#include "common/text.h"

// The format is ECMA-376, part 1, section 18.
namespace ldpm {
namespace {

// Sheets of readings pack to about a tenth. The limits keep a small file from taking much memory.
constexpr std::size_t kMostPacking = 50;
constexpr std::size_t kLeastUnpackedBytes = 4 << 20;
constexpr std::size_t kMostUnpackedBytes = 200 << 20;

enum class NumberFormat { kPlain, kPercent, kDate };

// Some programs put a prefix before every name.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

std::string joined_text(pugi::xml_node item) {
  std::string text = child_named(item, "t").child_value();
  for (const pugi::xml_node run : children_named(item, "r")) text += child_named(run, "t").child_value();
  std::ranges::replace(text, '\n', ' ');
  return text.substr(0, kLongestQuotedCell);
}

NumberFormat format_of_code(std::string_view code) {
  std::string signs;  // without what is in quotes or brackets, or escaped
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.size(), code.find(code[i] == '"' ? '"' : ']', i + 1));
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      signs += code[i];
    }
  }
  if (signs.find('%') != kNone) return NumberFormat::kPercent;
  return lower_case(signs).find_first_of("ydhs") != kNone ? NumberFormat::kDate : NumberFormat::kPlain;
}

NumberFormat built_in_format(unsigned id) {
  if (id == 9 || id == 10) return NumberFormat::kPercent;
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? NumberFormat::kDate : NumberFormat::kPlain;
}

// From 0, of a reference such as "AB12".
std::size_t column_of_reference(std::string_view reference) {
  constexpr std::size_t kLetters = 26;
  std::size_t number = 0;
  for (const char letter : reference.substr(0, std::min<std::size_t>(4, reference.find_first_of(kDigits))))
    number = number * kLetters + (letter - 'A' + 1);
  return number - 1;
}

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& file) : file_(file) {
    unpack(bytes);
    if (!parts_.contains("xl/workbook.xml")) refuse("is no Excel workbook; save the sheet as .xlsx or as CSV");
    const pugi::xml_document strings = parse("xl/sharedstrings.xml");
    for (const pugi::xml_node item : children_named(strings.document_element(), "si"))
      strings_.push_back(joined_text(item));
    read_formats();
  }

  std::vector<Worksheet> sheets() {
    std::map<std::string, std::string> paths;
    const pugi::xml_document links = parse("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : links.document_element().children()) {
      const std::filesystem::path target = std::filesystem::path("/xl") / link.attribute("Target").value();
      paths[link.attribute("Id").value()] = lower_case(target.lexically_normal().relative_path().string());
    }
    std::vector<Worksheet> found;
    const pugi::xml_document book = parse("xl/workbook.xml");
    for (const pugi::xml_node entry : child_named(book.document_element(), "sheets").children()) {
      if (std::string_view(entry.attribute("state").as_string("visible")) != "visible") continue;
      const pugi::xml_attribute id =
          entry.find_attribute([](pugi::xml_attribute each) { return local_name(each.name()) == "id"; });
      Worksheet sheet = read_sheet(entry.attribute("name").value(), parse(paths[id.value()]));
      parts_.erase(paths[id.value()]);  // So that no part is read twice.
      if (!sheet.rows.empty()) found.push_back(std::move(sheet));
    }
    return found;
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const { throw InputError::in_file(file_, 0, why); }
  [[noreturn]] void refuse_damage() const { refuse("is a damaged workbook; save it again, or save the sheet as CSV"); }

  void unpack(std::string_view bytes) {
    const std::unique_ptr<archive, int (*)(archive*)> zip(archive_read_new(), archive_read_free);
    archive_read_support_format_zip_seekable(zip.get());
    if (archive_read_open_memory(zip.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) refuse_damage();
    const std::size_t limit = std::clamp(kMostPacking * bytes.size(), kLeastUnpackedBytes, kMostUnpackedBytes);
    std::size_t total = 0;
    archive_entry* entry = nullptr;
    for (int status = 0; (status = archive_read_next_header(zip.get(), &entry)) != ARCHIVE_EOF;) {
      if (status < ARCHIVE_WARN) refuse_damage();
      const std::string name =
          lower_case(archive_entry_pathname(entry) != nullptr ? archive_entry_pathname(entry) : "");
      if (!name.ends_with(".xml") && !name.ends_with(".rels")) continue;
      std::array<char, 1 << 14> piece{};
      for (la_ssize_t size = 0; (size = archive_read_data(zip.get(), piece.data(), piece.size())) != 0;) {
        if (size < 0) refuse_damage();
        total += size;
        if (total > limit) refuse(fmt::format("unpacks to over {} MiB; save the sheet as CSV", limit >> 20));
        parts_[name].append(piece.data(), size);
      }
    }
  }

  // A part that is missing is empty.
  pugi::xml_document parse(const std::string& name) const {
    pugi::xml_document document;
    const auto part = parts_.find(name);
    if (part != parts_.end() && !document.load_buffer(part->second.data(), part->second.size(),
                                                      pugi::parse_default | pugi::parse_ws_pcdata_single))
      refuse_damage();
    return document;
  }

  void read_formats() {
    const pugi::xml_document styles = parse("xl/styles.xml");
    std::map<unsigned, NumberFormat> own;
    for (const pugi::xml_node format : child_named(styles.document_element(), "numFmts").children())
      own[format.attribute("numFmtId").as_uint()] = format_of_code(format.attribute("formatCode").value());
    for (const pugi::xml_node style : child_named(styles.document_element(), "cellXfs").children()) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      formats_.push_back(own.contains(id) ? own.at(id) : built_in_format(id));
    }
  }

  TableCell number_in(pugi::xml_node cell, double number) const {
    const std::size_t style = cell.attribute("s").as_uint();
    const NumberFormat format = style < formats_.size() ? formats_[style] : NumberFormat::kPlain;
    // It starts with a digit, as the dates of a text file do, but is no number.
    if (format == NumberFormat::kDate) return TableCell(fmt::format("{:.0f}-as-a-date", std::abs(number)));
    TableCell read(format == NumberFormat::kPercent ? fmt::format("{:.15g}%", 100 * number)
                                                    : fmt::format("{}", number));
    // A stored number has one reading, and says nothing of the decimal mark of numbers that were typed as text.
    read.has_two_readings = false;
    read.decimal_mark = 0;
    return read;
  }

  TableCell read_cell(pugi::xml_node cell, const std::string& sheet) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_node value = child_named(cell, "v");
    if (type == "inlineStr") return TableCell(with_plain_signs(joined_text(child_named(cell, "is"))));
    const std::string_view text = std::string_view(value.child_value()).substr(0, kLongestQuotedCell);
    if (text.empty() && type != "str" && child_named(cell, "f")) {
      refuse(fmt::format("has a formula with no result in the cell {:.12} of {:.40}; open the workbook and save it",
                         cell.attribute("r").value(), sheet));
    }
    if (text.empty()) return TableCell();
    if (type == "s" && value.text().as_uint() >= strings_.size()) refuse_damage();
    if (type == "s") return TableCell(with_plain_signs(strings_[value.text().as_uint()]));
    if (type == "b") return TableCell(text == "0" ? "false" : "true");
    const std::optional<double> number = type == "n" ? parse_number(text) : std::nullopt;
    return number ? number_in(cell, *number) : TableCell(text);
  }

  Worksheet read_sheet(const std::string& name, const pugi::xml_document& part) {
    Worksheet sheet{name};
    unsigned line = 0;
    for (const pugi::xml_node stored : child_named(part.document_element(), "sheetData").children()) {
      TableRow row{line = stored.attribute("r").as_uint(line + 1)};
      std::size_t next = 0;
      for (const pugi::xml_node cell : children_named(stored, "c")) {
        const std::size_t column = cell.attribute("r") ? column_of_reference(cell.attribute("r").value()) : next;
        next = column + 1;
        TableCell read = read_cell(cell, name);
        if (read.text.empty()) continue;
        if (column >= kMaxTableColumns) refuse(fmt::format("is over the limit of {} columns", kMaxTableColumns));
        text_bytes_ += read.text.size();
        row.cells.resize(std::max(row.cells.size(), next));
        row.cells[column] = std::move(read);
      }
      cells_ += row.cells.size();
      if (cells_ > kMaxTableCells || text_bytes_ > kMostUnpackedBytes)
        refuse(
            fmt::format("is over the limit of {} cells or {} MiB of text", kMaxTableCells, kMostUnpackedBytes >> 20));
      if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
    }
    return sheet;
  }

  const std::string& file_;
  std::map<std::string, std::string> parts_;  // by their paths in lower case
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  // of each style
  std::size_t cells_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace

std::vector<Worksheet> read_workbook(std::string_view bytes, const std::string& file) {
  std::vector<Worksheet> sheets = Workbook(bytes, file).sheets();
  if (sheets.empty()) throw InputError::in_file(file, 0, "is a workbook with no visible sheet that holds anything");
  return sheets;
}

}  // namespace ldpm
