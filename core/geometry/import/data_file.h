#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// Editors and pasted text leave no-break spaces that look like ordinary ones.
std::string with_plain_spaces(std::string text);

// The start of a word from a file, fit for a message.
std::string excerpt_of(std::string_view word);

// A text file of the FreeCAD LDPM preprocessor, read line by line. Faults are thrown as InputError.
class DataFile {
 public:
  // `name` is relative to `root`, and is what messages show.
  DataFile(const std::filesystem::path& root, std::string name);

  // Moves to the next line that holds more than a comment. False at the end of the file.
  bool next_line();
  unsigned line() const { return line_; }
  std::string_view content() const { return content_; }

  std::size_t column_count() const;

  // Fills `numbers` from the current line, which must have exactly as many. `columns` describes them for messages.
  void read_numbers(std::span<double> numbers, std::string_view columns) const;

  // Refuses the file if a comment so far, such as "# Number of Nodes: 4", gives another count of `things`.
  void check_stated_count(std::string_view things, std::size_t count) const;

  [[noreturn]] void refuse(const std::string& message) const { refuse_line(line_, message); }
  [[noreturn]] void refuse_line(unsigned line, const std::string& message) const;

 private:
  struct StatedCount {
    std::string things;
    double count;
    unsigned line;
  };

  void note_comment(std::string_view comment);

  std::string name_;
  std::string text_;
  std::size_t offset_ = 0;
  unsigned line_ = 0;
  std::string_view content_;
  std::vector<StatedCount> stated_counts_;
};

}  // namespace ldpm
