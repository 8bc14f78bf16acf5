#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "common/safe_text.h"

namespace ldpm {

// Writes `text`, made printable, and a line end.
void print_line(std::FILE* stream, std::string_view text);

// On standard error.
void print_warnings(const auto& texts) {
  for (const std::string& text : texts) print_line(stderr, "warning: " + text);
}

// For our own escape sequences, and for JSON. A reader that has gone away does not stop the command.
void print_raw(std::FILE* stream, std::string_view bytes);

// From a terminal, one line that is not echoed; otherwise all of standard input, up to 4 KiB.
std::string read_secret(std::string_view prompt);

struct TerminalSize {
  int columns;
  int rows;
};

// Empty unless standard error is a terminal that can redraw.
std::optional<TerminalSize> terminal_size();

}  // namespace ldpm
