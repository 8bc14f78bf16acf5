#include <CLI/CLI.hpp>
#include <csignal>

#include "client/cli/commands.h"
#include "client/cli/terminal.h"
#include "common/input_error.h"
#include "common/text.h"
#include "common/version.h"
#include "spec/job_file.h"

namespace ldpm {
namespace {

constexpr const char* kFooter = R"(Example:
  ldpm run cube.toml --out results --set material.tensile_strength="4 MPa"

The server is named by LDPM_SERVER (HOST:PORT or unix:PATH) and LDPM_TOKEN, or by
server and token in ~/.config/ldpm/config.toml. With none, run, mesh and check
start a private one.

Exit codes: 0 success; 1 the job failed, or the server refused or was unreachable;
2 bad usage or a bad job file.)";

using Command = ExitCode (*)(const Arguments&);

// CLI11 alone would take "010" as octal and "-1" as a huge number.
CLI::Validator whole_number(std::size_t max_digits) {
  const auto check = [max_digits](std::string& text) -> std::string {
    const std::string digits = text.substr(std::min(text.find_first_not_of('0'), text.size()));
    if (text.empty() || digits.size() > max_digits || digits.find_first_not_of("0123456789") != std::string::npos) {
      return "must be a whole number of at most " + std::to_string(max_digits) + " digits, not " + text;
    }
    text = digits.empty() ? "0" : digits;
    return "";
  };
  return {check, ""};
}

void define_commands(CLI::App& app, Arguments& arguments, Command& chosen) {
  const auto add = [&](const char* name, Command command, const char* help) {
    return app.add_subcommand(name, help)->callback([&chosen, command] { chosen = command; });
  };
  CLI::App* run = add("run", run_command, "Submit a job, watch it and download its results");
  CLI::App* mesh = add("mesh", mesh_command, "Download a job's mesostructure and sieve curve, without solving");
  CLI::App* check = add("check", check_command, "Validate a job; estimate its size, memory and time");
  CLI::App* submit = add("submit", submit_command, "Queue a job and print its id");
  CLI::App* watch = add("watch", watch_command, "Show a job's progress and curve until it ends");
  CLI::App* wait = add("wait", wait_command, "Wait for a job; exit 0 only if it succeeds");
  CLI::App* cancel = add("cancel", cancel_command, "Stop a job, keeping its results so far");
  CLI::App* status = add("status", status_command, "Show the state of a job");
  CLI::App* list = add("list", list_command, "List the jobs, newest first");
  CLI::App* get = add("get", get_command, "Download a job's results");

  for (CLI::App* command : {run, mesh, check, submit}) {
    command->add_option("JOB", arguments.job_file, "The job file (TOML)")->required()->type_name("");
    command->add_option("--set", arguments.overrides, "Override a key of the job file; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  }
  for (CLI::App* command : {watch, wait, cancel, status, get}) {
    command->add_option("ID", arguments.id, "The job's id")->required()->transform(whole_number(18))->type_name("");
  }
  for (CLI::App* command : {run, mesh, get}) {
    command->add_option("-o,--out", arguments.out, "The folder for the results")->required()->type_name("DIR");
  }
  for (CLI::App* command : {run, mesh, submit}) {
    command->add_option("--threads", arguments.threads, "The most threads to use; results do not depend on it")
        ->transform(whole_number(4))
        ->type_name("N");
  }
  for (CLI::App* command : {status, list}) command->add_flag("--json", arguments.json, "Print JSON");
  watch->add_flag("--csv", arguments.csv, "Print the curve's rows as they come, in place of the progress");
}

std::string usage_error(CLI::App& app, const CLI::ParseError& error) {
  if (!app.get_subcommands().empty()) {
    return std::string(error.what()) + "; see ldpm " + app.get_subcommands()[0]->get_name() + " --help";
  }
  if (app.remaining().empty()) return "name a command; see ldpm --help";
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) names.push_back(command->get_name());
  const std::string typed = app.remaining()[0];
  const std::optional<std::string> nearest = nearest_word(typed, names);
  return typed + " is not a command; " + (nearest ? "did you mean " + *nearest + "?" : "see ldpm --help");
}

int parse_and_run(int count, char** words) {
  CLI::App app("Simulates the fracture of concrete and rock with the Lattice Discrete Particle Model.", "ldpm");
  app.set_version_flag("--version", std::string("ldpm ") + version());
  app.require_subcommand(1);
  Arguments arguments;
  Command command = nullptr;
  define_commands(app, arguments, command);
  app.footer(kFooter);
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    print_line(stderr, "ldpm: " + usage_error(app, error));
    return kExitBadInput;
  }
  // A reader of its progress that goes away must not cost `run` its results.
  if (command == run_command || command == mesh_command) std::signal(SIGPIPE, SIG_IGN);
  return command(arguments);
}

}  // namespace
}  // namespace ldpm

int main(int count, char** words) {
  using namespace ldpm;
  try {
    return parse_and_run(count, words);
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
