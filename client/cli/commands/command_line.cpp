#include "client/cli/commands/command_line.h"

#include <CLI/CLI.hpp>

#include "client/cli/commands/completion.h"
#include "client/cli/display/terminal.h"
#include "common/text.h"
#include "common/version.h"

namespace ldpm {
namespace {

constexpr const char* kFooter = R"(Examples:
  ldpm run cube.toml --out results --set material.tensile_strength="4 MPa"
  ldpm submit core.toml --seeds 1-10 --sweep test.pressure=10,40,80

The server is the one of `ldpm login`, unless LDPM_SERVER (HOST:PORT or unix:PATH)
and LDPM_TOKEN name another. With none, run, predict, fit, mesh and check start
a private one.

Exit codes: 0 success; 1 the job failed, or the server refused or was unreachable;
2 bad usage or a bad job file.)";

constexpr const char* kSelectorHelp = "Jobs (3, 3-8, 3,5 or last), a study (s3 or its name), or a fit (f3)";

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

std::string to_seconds(std::string& text) {
  const std::map<std::string, double> units = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_number(trimmed(text.substr(0, end)));
  const auto unit = units.find(lower_case(trimmed(text.substr(end))));
  if (!number || *number < 1e-6 || *number > 1e9 || unit == units.end()) {
    return "must be a time such as 90s, 10min, 2h or 1d, not " + text;
  }
  text = std::to_string(*number * unit->second);
  return "";
}

CLI::Validator one_of(const std::vector<std::string>& words) { return CLI::IsMember(words, CLI::ignore_case); }

// Adds commands to an application, and has them fill in an Invocation.
class Definition {
 public:
  explicit Definition(Invocation& invocation) : invocation_(invocation), arguments_(invocation.arguments) {}

  void add_job_commands(CLI::App& app) {
    CLI::App* init = add(app, "init", init_command, "Write an example job to start from");
    option(init, "EXAMPLE", "", arguments_.example, "cube-compression if left out");
    option(init, "-o,--out", "FILE", arguments_.out, "EXAMPLE.toml if left out");
    init->add_flag("--list", arguments_.list, "Only list the examples");
    CLI::App* run = add(app, "run", run_command, "Submit a job or study, watch it and download its results");
    CLI::App* predict =
        add(app, "predict", predict_command, "Predict a real specimen, with a 95% interval and a report");
    CLI::App* fit = add(app, "fit", fit_command, "Find the material that matches a lab's tests or a datasheet");
    CLI::App* mesh = add(app, "mesh", mesh_command, "Download a job's mesostructure and sieve curve, without solving");
    CLI::App* check = add(app, "check", check_command, "Validate a job or fit; estimate its size, memory and time");
    CLI::App* submit = add(app, "submit", submit_command, "Queue a job, study or fit and print its id");
    for (CLI::App* command : {run, predict, fit, mesh, check, submit}) {
      option(command, command == fit ? "FIT" : "JOB", "", arguments_.job_file,
             command == fit ? "The fit file (TOML)" : "The job file (TOML)")
          ->required();
      option(command, "--set", "KEY=VALUE", arguments_.overrides, "Override a key of the job file; may be repeated");
    }
    for (CLI::App* command : {run, predict, fit, mesh}) add_out(command);
    for (CLI::App* command : {run, predict, fit, mesh, submit}) {
      option(command, "--threads", "N", arguments_.threads, "The most threads to use; results do not depend on it")
          ->transform(whole_number(4));
    }
    for (CLI::App* command : {run, submit}) {
      option(command, "--seeds", "LIST", arguments_.seeds, "Make a study of these seeds, such as 1-10,15");
      option(command, "--sweep", "KEY=A,B,C", arguments_.sweeps,
             "Make a study of these values, or of normal(MEAN,DEVIATION); several form a grid");
      option(command, "--table", "FILE", arguments_.table_file,
             "Make a study with a job for each row of this CSV file");
    }
    for (CLI::App* command : {run, predict, fit, submit}) {
      option(command, "--name", "TEXT", arguments_.name, "The name of the study or fit, or else of the job");
      option(command, "--priority", "N", arguments_.priority, "Higher goes first among your jobs")
          ->check(CLI::Range(-10, 10));
      option(command, "--time-limit", "TIME", arguments_.time_limit,
             "Fail a job that runs longer, such as 90s, 10min or 2h")
          ->transform(CLI::Validator(to_seconds, ""));
      option(command, "--request-id", "TEXT", arguments_.request_id,
             "A second submission with the same one makes no second job");
    }
    option(predict, "--sweep", "KEY=normal(A,B)", arguments_.sweeps,
           "Add the doubt in this key; also lognormal or uniform");
    for (CLI::App* command : {run, predict, submit}) {
      option(command, "--runs", "N", arguments_.runs,
             "How many to draw, for a prediction or a distribution; 20 if left out")
          ->transform(whole_number(4))
          ->check(CLI::PositiveNumber);
    }
    submit->add_flag("--predict", arguments_.predict, "Queue a prediction");
    for (CLI::App* command : {run, fit}) command->add_flag("--report", arguments_.report, "Also write report.html");
    option(check, "--picture", "FILE", arguments_.picture, "Save a drawing of the set-up in this SVG file");
    add_json(check);
  }

  void add_selector_commands(CLI::App& app) {
    CLI::App* watch = add(app, "watch", watch_command, "Show the progress of jobs or a study until the end");
    CLI::App* wait = add(app, "wait", wait_command, "Wait for jobs or a study; exit 0 only if all succeed");
    CLI::App* cancel = add(app, "cancel", cancel_command, "Stop jobs or a study, keeping the results so far");
    CLI::App* status = add(app, "status", status_command, "Show the state of jobs or a study");
    CLI::App* get = add(app, "get", get_command, "Download the results of jobs or a study");
    CLI::App* remove =
        add(app, "delete", delete_command, "Remove ended jobs or a study from the server, with the results");
    CLI::App* report =
        add(app, "report", report_command, "Write a report on a job, study or fit, or show a study's figures");
    CLI::App* cracks = add(app, "cracks", cracks_command, "Draw a job's cracks as PNG or SVG");
    CLI::App* logs = add(app, "logs", logs_command, "Show the log of a job's worker");
    for (CLI::App* command : {watch, wait, cancel, status, get, remove}) {
      option(command, "ID", "", arguments_.selector, kSelectorHelp)->required();
    }
    option(report, "ID", "", arguments_.selector,
           "A job (3), a study (s3 or its name), a fit (f3), or a folder of results")
        ->required();
    option(report, "-o,--out", "FILE", arguments_.out, "The HTML file to write");
    option(cracks, "ID", "", arguments_.selector, "The job's id, last, or a folder of results")->required();
    option(cracks, "-o,--out", "FILE", arguments_.out, "The picture, whose name ends in .png or .svg")->required();
    option(cracks, "--snapshot", "NAME", arguments_.snapshot, "peak, or a number such as 0003; end if left out");
    option(cracks, "--face", "FACE", arguments_.face, "Where to look from; the largest face if left out")
        ->transform(one_of({"front", "back", "left", "right", "top", "bottom"}));
    option(logs, "ID", "", arguments_.selector, "The job's id, or last")->required();
    watch->add_flag("--csv", arguments_.csv, "Print the curve's rows as they come, in place of the progress");
    add_out(get);
    for (CLI::App* command : {status, report, logs}) add_json(command);
    report->get_option("--out")->excludes("--json");
    logs->add_flag("-f,--follow", arguments_.follow, "Go on until the job ends")->excludes("--json");
  }

  void add_overviews(CLI::App& app) {
    CLI::App* list = add(app, "list", list_command, "List the jobs, studies or fits, newest first");
    option(list, "--state", "STATE", arguments_.states, "Only jobs in these states, with commas between")
        ->delimiter(',')
        ->transform(one_of({"QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"}));
    option(list, "--owner", "USER", arguments_.user, "Only this user's jobs");
    option(list, "--name", "TEXT", arguments_.name, "Only jobs with this in their name, or studies of this name");
    option(list, "--study", "STUDY", arguments_.selector, "Only the jobs of this study");
    list->add_flag("--studies", arguments_.studies, "List studies in place of jobs")
        ->excludes("--state", "--owner", "--study");
    option(list, "--fit", "FIT", arguments_.fit, "Only the runs of this fit, which are otherwise left out");
    list->add_flag("--fits", arguments_.fits, "List fits in place of jobs")
        ->excludes("--state", "--owner", "--name", "--study", "--studies", "--fit");
    list->add_flag("--shared", arguments_.shared, "List what others have shared with you")
        ->excludes("--state", "--owner", "--name", "--study", "--studies", "--fit", "--fits");
    option(list, "--limit", "N", arguments_.limit, "At most this many")->transform(whole_number(9));
    option(list, "--page-token", "TOKEN", arguments_.page_token, "Go on where a list with --limit stopped");
    add_json(list);
    add_json(add(app, "info", info_command, "Show the server's version and load"));
    CLI::App* ui = add(app, "ui", ui_command, "Start a private server and print a link to its web client");
    option(ui, "--data", "DIR", arguments_.data, "Where its jobs are kept; ~/.local/share/ldpm if left out");
    option(ui, "--port", "N", arguments_.port, "The port on 127.0.0.1; the last one or any free one if left out")
        ->transform(whole_number(5));
  }

  void add_library_commands(CLI::App& app) {
    CLI::App& material =
        *app.add_subcommand("material", "Keep concretes on the server, to use as presets")->require_subcommand(1);
    CLI::App* save = add(material, "save", material_save_command, "Save a concrete, or a new version of one");
    CLI::App* list = add(material, "list", material_list_command, "List the concretes that you can use");
    CLI::App* get = add(material, "get", material_get_command, "Print a concrete, or download it with its fit");
    CLI::App* remove = add(material, "delete", material_delete_command, "Remove a concrete with all its versions");
    for (CLI::App* command : {save, get, remove})
      option(command, "NAME", "", arguments_.name, "As a job's preset has it")->required();
    option(save, "FILE", "", arguments_.source, "A material file, or a fit such as f3")->required();
    option(get, "-o,--out", "DIR", arguments_.out, "The folder for its files");
    CLI::App* share = add(app, "share", share_command, "Let other users read something, or show who may");
    CLI::App* unshare = add(app, "unshare", unshare_command, "Take that back from these users, or from all");
    for (CLI::App* command : {share, unshare}) {
      option(command, "ID", "", arguments_.selector, "Jobs, a study, a fit, material:NAME or comparison:3")->required();
      command->add_option("USER", arguments_.readers, "Users, by name")->type_name("");
      command->add_flag("--everyone", arguments_.everyone, "All the users of the server");
    }
    for (CLI::App* command : {save, list, get, share, unshare}) add_json(command);
  }

  void add_account_commands(CLI::App& app) {
    option(add(app, "login", login_command, "Check a token, typed or piped in, and save it"), "SERVER", "",
           arguments_.connection.server, "HOST:PORT or unix:PATH; the configured one if left out");
    add(app, "logout", logout_command, "Forget the saved server and token");

    CLI::App& user = *app.add_subcommand("user", "Manage the users (for admins)")->require_subcommand(1);
    CLI::App* create = add(user, "add", user_add_command, "Make a user and print their first token");
    add_json(add(user, "list", user_list_command, "List the users"));
    CLI::App* set_role = add(user, "set-role", user_set_role_command, "Change a user's role");
    CLI::App* disable = add(user, "disable", user_disable_command, "Refuse a user's tokens, keeping their jobs");
    CLI::App* enable = add(user, "enable", user_enable_command, "Let a disabled user in again");
    for (CLI::App* command : {create, set_role, disable, enable}) {
      option(command, "NAME", "", arguments_.user, "The user")->required();
    }
    option(create, "--role", "ROLE", arguments_.role, "user if left out")->transform(one_of({"user", "admin"}));
    option(set_role, "ROLE", "", arguments_.role, "The new role")->required()->transform(one_of({"user", "admin"}));
    add_json(create);
  }

  void add_token_commands(CLI::App& app) {
    CLI::App& token = *app.add_subcommand("token", "Manage tokens")->require_subcommand(1);
    CLI::App* create = add(token, "create", token_create_command, "Make a token and print it");
    CLI::App* list = add(token, "list", token_list_command, "List the tokens, without their secrets");
    option(add(token, "revoke", token_revoke_command, "Refuse a token from now on"), "ID", "", arguments_.token_id,
           "As `ldpm token list` shows it")
        ->required()
        ->transform(whole_number(18));
    option(create, "--label", "TEXT", arguments_.label, "What it is for");
    for (CLI::App* command : {create, list}) {
      option(command, "--user", "NAME", arguments_.user, "Another user than yourself (for admins)");
      add_json(command);
    }
  }

 private:
  template <class Value>
  static CLI::Option* option(CLI::App* command, const char* name, const char* type, Value& value, const char* help) {
    return command->add_option(name, value, help)->type_name(type)->allow_extra_args(false);
  }

  CLI::App* add(CLI::App& parent, const char* name, Command action, const char* help) {
    CLI::App* command =
        parent.add_subcommand(name, help)->callback([&chosen = invocation_.command, action] { chosen = action; });
    if (action == init_command || action == logout_command || action == ui_command) return command;
    option(command, "--ca", "FILE", arguments_.connection.ca, "Use TLS, and trust this certificate")
        ->group("Connection");
    command->add_flag("--insecure", arguments_.connection.insecure, "Send the token in the clear beyond this machine")
        ->group("Connection");
    return command;
  }

  void add_out(CLI::App* command) {
    option(command, "-o,--out", "DIR", arguments_.out, "The folder for the results")->required();
  }
  void add_json(CLI::App* command) { command->add_flag("--json", arguments_.json, "Print JSON"); }

  Invocation& invocation_;
  Arguments& arguments_;
};

// CLI11 shows a fixed set of values as "TYPE:{a,b}".
std::vector<std::string> choices_of(const CLI::Option& option) {
  const std::string type = lower_case(option.get_type_name());
  const std::size_t open = type.find('{');
  if (open == std::string::npos) return {};
  return CLI::detail::split(type.substr(open + 1, type.find('}') - open - 1), ',');
}

void outline(const CLI::App& app, const std::string& path, std::vector<CommandOutline>& commands) {
  CommandOutline command{path};
  for (const CLI::App* child : app.get_subcommands(nullptr)) {
    command.words.push_back({child->get_name(), child->get_description()});
    outline(*child, path + " " + child->get_name(), commands);
  }
  for (const CLI::Option* option : app.get_options()) {
    const std::vector<std::string> choices = choices_of(*option);
    for (const std::string& name : option->get_lnames()) {
      command.words.push_back({"--" + name, option->get_description(), option->get_items_expected_max() > 0, choices});
    }
    if (!option->get_positional()) continue;
    for (const std::string& choice : choices) command.words.push_back({choice, option->get_description()});
  }
  commands.push_back(command);
}

std::string usage_error(const CLI::App& app, const std::string& path, const CLI::ParseError& error) {
  if (const std::vector<CLI::App*> chosen = app.get_subcommands(); !chosen.empty()) {
    return usage_error(*chosen[0], path + " " + chosen[0]->get_name(), error);
  }
  const std::string help = "see " + path + " --help";
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) names.push_back(command->get_name());
  if (names.empty()) return std::string(error.what()) + "; " + help;
  if (app.remaining().empty()) return "name a command; " + help;
  const std::string typed = app.remaining()[0];
  const std::optional<std::string> nearest = nearest_word(typed, names);
  return typed + " is not a command; " + (nearest ? "did you mean " + *nearest + "?" : help);
}

}  // namespace

Invocation parse_command_line(int count, char** words) {
  CLI::App app("Simulates the fracture of concrete and rock with the Lattice Discrete Particle Model.", "ldpm");
  app.set_version_flag("--version", std::string("ldpm ") + version());
  app.require_subcommand(1);
  Invocation invocation;
  Definition definition(invocation);
  definition.add_job_commands(app);
  definition.add_selector_commands(app);
  definition.add_overviews(app);
  definition.add_library_commands(app);
  definition.add_account_commands(app);
  definition.add_token_commands(app);
  std::string shell;
  app.add_subcommand("completion", "Print a script that completes these commands")
      ->add_option("SHELL", shell, "The shell")
      ->required()
      ->type_name("")
      ->transform(one_of({"bash", "zsh", "fish"}));
  app.footer(kFooter);
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    throw UsageError(usage_error(app, "ldpm", error));
  }
  if (!shell.empty()) {
    std::vector<CommandOutline> commands;
    outline(app, "ldpm", commands);
    print_raw(stdout, completion_script(shell, commands));
  }
  return invocation;
}

}  // namespace ldpm
