#include <fcntl.h>
#include <fmt/core.h>

#include <map>

#include "client/cli/commands/command_line.h"
#include "client/cli/display/terminal.h"
#include "common/files.h"
#include "common/installation.h"
#include "common/text.h"
#include "ldpm/v1/job.pb.h"
#include "spec/table_reader.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

v1::JobSpec spec_in(const fs::path& file) {
  v1::JobSpec spec;
  const TableReader reader(read_toml_file(file), spec);
  return spec;
}

std::vector<std::string> example_names(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing)) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem());
  }
  if (names.empty()) throw std::runtime_error("the examples are not installed; they belong in " + folder.string());
  std::ranges::sort(names);
  return names;
}

}  // namespace

ExitCode init_command(const Arguments& arguments) {
  const fs::path folder = share_folder() / "examples";
  const std::vector<std::string> names = example_names(folder);
  if (arguments.list) {
    for (const std::string& name : names)
      print_line(stdout, fmt::format("{:22}{}", name, spec_in(folder / (name + ".toml")).name()));
    return kExitSuccess;
  }
  std::string name = lower_case(arguments.example);
  if (name.ends_with(".toml")) name = fs::path(name).stem();
  if (std::ranges::count(names, name) == 0) {
    const std::optional<std::string> nearest = nearest_word(name, names);
    throw UsageError(fmt::format("{} is not an example; {}", arguments.example,
                                 nearest ? "did you mean " + *nearest + "?" : "see ldpm init --list"));
  }
  const fs::path job = arguments.out.empty() ? name + ".toml" : arguments.out;
  std::map<fs::path, std::string> files = {{job, read_file(folder / (name + ".toml"))}};
  for (const Upload& upload : uploads_of(spec_in(folder / (name + ".toml"))))
    files[job.parent_path() / upload.name] = read_file(folder / upload.name);
  for (const auto& [path, content] : files) {
    if (fs::exists(path)) throw UsageError(path.string() + " exists; move it, or give another place with --out");
  }
  if (job.has_parent_path()) fs::create_directories(job.parent_path());
  for (const auto& [path, content] : files) {
    File(path, O_WRONLY | O_CREAT | O_EXCL).write(content);
    print_line(stdout, "Wrote " + path.string());
  }
  print_line(stdout, "Run it with: ldpm run " + job.string() + " --out results");
  return kExitSuccess;
}

}  // namespace ldpm
