#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace ldpm {

// A fault in what the user gave us. what() is the whole line to show: the place, the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  // `message` is worded to follow the key: ("mix.min_size", "must be below mix.max_size").
  static InputError at_key(const std::string& key, const std::string& message) {
    return {key + " " + message, key, "", 0, message};
  }
  // `remedy` follows "is missing; ".
  static InputError missing(const std::string& key, const std::string& remedy) {
    InputError error = at_key(key, "is missing; " + remedy);
    error.is_missing = true;
    return error;
  }
  // `line` counts from 1; 0 means the file as a whole.
  static InputError in_file(const std::string& file, unsigned line, const std::string& message) {
    return {file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + message, "", file, line, message};
  }

  std::string key;
  std::string file;
  unsigned line;
  std::string message;
  bool is_missing = false;

 private:
  InputError(const std::string& whole, std::string key, std::string file, unsigned line, std::string message)
      : std::runtime_error(whole),
        key(std::move(key)),
        file(std::move(file)),
        line(line),
        message(std::move(message)) {}
};

// "test.platens[2]".
inline std::string entry_key(const std::string& list, std::size_t index) {
  return list + "[" + std::to_string(index) + "]";
}

}  // namespace ldpm
