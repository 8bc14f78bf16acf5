#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the heading of a column says: its words and its unit.
namespace ldpm {

struct TableUnit {
  enum Kind { kLength, kForce, kStress, kStrain, kTime, kMass, kPercent };

  std::string_view symbol;
  Kind kind;
  double factor;  // to mm, N, MPa, 1, s, g and 1
};

// Null unless all of `text` is a unit, in any letter case and perhaps in brackets.
const TableUnit* find_unit(std::string_view text);

class Heading {
 public:
  explicit Heading(std::string text = "");

  const std::string& text() const { return text_; }
  // Whether it has one of these words, given in lower case. A "*" at either end of one stands for any letters.
  bool says(std::initializer_list<std::string_view> words) const;
  const TableUnit* unit() const { return unit_; }
  bool has_unit(TableUnit::Kind kind) const { return unit_ != nullptr && unit_->kind == kind; }

 private:
  std::string text_;
  std::vector<std::string> words_;
  const TableUnit* unit_ = nullptr;
};

// The one column that `name` stands for: its heading, with or without the unit, or its number from 1.
std::optional<std::size_t> column_named(std::span<const Heading> headings, std::string_view name);

// For a message: `"Passing (%)" (column 3)`, and several of those with commas between.
std::string column_label(std::span<const Heading> headings, std::size_t column);
std::string column_labels(std::span<const Heading> headings, std::span<const std::size_t> columns);

}  // namespace ldpm
