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
  // `line` counts from 1; 0 means the file as a whole.
  static InputError in_file(const std::string& file, unsigned line, const std::string& message) {
    return {file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + message, "", file, line, message};
  }

  std::string key;
  std::string file;
  unsigned line;
  std::string message;

 private:
  InputError(const std::string& whole, std::string key, std::string file, unsigned line, std::string message)
      : std::runtime_error(whole),
        key(std::move(key)),
        file(std::move(file)),
        line(line),
        message(std::move(message)) {}
};

}  // namespace ldpm
