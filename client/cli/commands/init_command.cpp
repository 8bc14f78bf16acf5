#include <fcntl.h>
#include <fmt/core.h>

#include <map>

#include "client/cli/commands/command_line.h"
#include "client/cli/display/terminal.h"
#include "common/files.h"
#include "common/installation.h"
#include "common/text.h"
#include "spec/job_files/examples.h"

namespace ldpm {

ExitCode init_command(const Arguments& arguments) {
  const fs::path folder = share_folder() / "examples";
  const std::map<std::string, fs::path> examples = examples_by_id(folder);
  if (examples.empty()) throw std::runtime_error("the examples are not installed; they belong in " + folder.string());
  if (arguments.list) {
    for (const auto& [id, file] : examples) print_line(stdout, fmt::format("{:22}{}", id, read_example(file).name));
    return kExitSuccess;
  }
  std::string name = lower_case(arguments.example);
  if (name.ends_with(".toml")) name = fs::path(name).stem();
  if (!examples.contains(name)) {
    std::vector<std::string> names;
    for (const auto& [id, file] : examples) names.push_back(id);
    const std::optional<std::string> nearest = nearest_word(name, names);
    throw UsageError(fmt::format("{} is not an example; {}", arguments.example,
                                 nearest ? "did you mean " + *nearest + "?" : "see ldpm init --list"));
  }
  const fs::path job = arguments.out.empty() ? name + ".toml" : arguments.out;
  const Example example = read_example(examples.at(name));
  std::map<fs::path, std::string> files = {{job, example.toml}};
  for (const std::string& input : example.files)
    files[job.parent_path() / input] = read_file(examples.at(name).parent_path() / input);
  for (const auto& [path, content] : files) {
    if (fs::exists(path)) throw UsageError(path.string() + " exists; move it, or give another place with --out");
  }
  if (job.has_parent_path()) fs::create_directories(job.parent_path());
  for (const auto& [path, content] : files) {
    File(path, O_WRONLY | O_CREAT | O_EXCL).write(content);
    print_line(stdout, "Wrote " + path.string());
  }
  print_line(stdout,
             fmt::format("Run it with: ldpm {} {} --out results", example.is_fit ? "fit" : "run", job.string()));
  return kExitSuccess;
}

}  // namespace ldpm
