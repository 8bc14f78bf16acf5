#pragma once

#include <stdexcept>

#include "client/cli/commands/commands.h"

namespace ldpm {

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Command = ExitCode (*)(const Arguments&);

struct Invocation {
  Command command = nullptr;  // Null if the command line has been answered already, as --help is.
  Arguments arguments;
};

// Throws UsageError.
Invocation parse_command_line(int count, char** words);

}  // namespace ldpm
