#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// A number as Fortran reads it: 2.1e5, 2.1D5 or 2.1+5. A blank field is 0.
std::optional<double> parse_inp_number(std::string_view field);

// The keywords and data lines of an Abaqus input file. Keywords, parameters and fields come in lower case and without
// blanks, since neither counts there. Faults are thrown as InputError.
class InpScanner {
 public:
  // `file` is what messages show.
  InpScanner(std::string_view bytes, std::string file);

  // Moves to the next keyword, past any data that are left. False at the end of the file.
  bool next_keyword();
  const std::string& keyword() const { return keyword_; }
  // As the file spells it, with its star.
  const std::string& spelling() const { return spelling_; }
  bool has(const std::string& parameter) const { return parameters_.contains(parameter); }
  // Empty if it is not given.
  std::string value_of(const std::string& parameter) const;
  void allow_only(std::initializer_list<std::string_view> parameters) const;

  // Moves to the keyword's next data line. False if it has no more.
  bool next_data();
  // Without the blank ones at the end.
  const std::vector<std::string>& fields() const { return fields_; }
  std::vector<double> numbers() const;
  bool ends_in_comma() const { return current_.ends_with(','); }

  unsigned line() const { return line_; }
  [[noreturn]] void refuse(const std::string& message) const { refuse_line(line_, message); }
  [[noreturn]] void refuse_line(unsigned line, const std::string& message) const;

 private:
  void advance();

  std::string file_;
  std::string text_;
  std::size_t offset_ = 0;
  std::string_view current_;
  std::string_view ahead_;  // the next line that is neither blank nor a comment; empty at the end
  unsigned line_ = 0;
  unsigned line_ahead_ = 0;
  std::string keyword_;
  std::string spelling_;
  std::map<std::string, std::string> parameters_;
  std::vector<std::string> fields_;
};

}  // namespace ldpm
