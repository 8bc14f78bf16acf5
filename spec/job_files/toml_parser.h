#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

inline constexpr std::size_t kMaxTomlBytes = 1 << 20;

struct TomlPlace {
  std::string text;   // "job.toml:14", or "--set seed=2"
  unsigned line = 0;  // 0 if it is not in a file, or is the file as a whole
};

// A parsed TOML value that knows where it was written.
struct TomlValue {
  enum class Kind { kTable, kList, kText, kInteger, kReal, kBoolean, kDate };

  Kind kind = Kind::kTable;
  std::string key;  // As it was typed; empty in a list.
  TomlPlace place;
  std::string text;
  std::int64_t integer = 0;  // Also holds a boolean.
  double real = 0;
  std::vector<TomlValue> items;    // Of a table or list, in the order of the file.
  bool from_command_line = false;  // `text` then holds what was typed, whatever the kind.
};

// Both throw InputError.
TomlValue parse_toml(std::string_view text, const std::string& file);
TomlValue read_toml_file(const std::filesystem::path& path);

// The bytes of a file that a user has written, of at most kMaxTomlBytes. Throws InputError.
std::string read_typed_file(const std::filesystem::path& path);

// Keys and enum values match in any letter case, and with "-", "_" or " " between their words.
std::string normal_key(std::string_view typed);

}  // namespace ldpm
