#include <csignal>

#include "client/cli/commands/command_line.h"
#include "client/cli/display/terminal.h"
#include "common/input_error.h"
#include "spec/job_files/job_file.h"

int main(int count, char** words) {
  using namespace ldpm;
  try {
    const auto [command, arguments] = parse_command_line(count, words);
    // A reader of its progress that goes away must not cost `run` its results.
    if (command == run_command || command == predict_command || command == mesh_command) std::signal(SIGPIPE, SIG_IGN);
    return command != nullptr ? command(arguments) : kExitSuccess;
  } catch (const UsageError& error) {
    print_line(stderr, std::string("ldpm: ") + error.what());
    return kExitBadInput;
  } catch (const BadJob& error) {
    for (const std::string& line : error.lines) print_line(stderr, line);
    return kExitBadInput;
  } catch (const InputError& error) {
    print_line(stderr, (error.file.empty() ? "ldpm: " : "") + std::string(error.what()));
    return kExitBadInput;
  } catch (const std::exception& error) {
    print_line(stderr, std::string("ldpm: ") + error.what());
    return kExitFailure;
  }
}
