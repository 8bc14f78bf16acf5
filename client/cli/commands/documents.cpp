#include "client/cli/commands/documents.h"

#include "client/cli/commands/command_line.h"
#include "client/cli/connection/selection.h"
#include "client/cli/display/reports.h"
#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {
namespace {

// What a document needs of a job's results.
std::map<std::string, fs::path> result_files_in(const fs::path& folder, const v1::DocumentRequest& request) {
  std::map<std::string, fs::path> files;
  const std::string asked = "snapshots/" + lower_case(trimmed(request.snapshot())) + ".view";
  for (const std::string name : {"job.toml", "summary.json", "curve.svg", "cracks.svg", "sieve.svg",
                                 "snapshots/index.csv", "snapshots/peak.view", "snapshots/end.view", asked.c_str()}) {
    if (is_safe_file_name(name) && fs::is_regular_file(folder / name)) files[name] = folder / name;
  }
  if (fs::is_regular_file(folder / "job.resolved.toml")) files["job.toml"] = folder / "job.resolved.toml";
  if (!files.contains("summary.json"))
    throw InputError::in_file(
        folder, 0,
        "holds no summary.json; give the folder of one job's results, or run a study or a fit with --report");
  if (!fs::is_directory(folder / "inputs")) return files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / "inputs")) {
    if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = entry.path();
  }
  return files;
}

std::string fetch_document(const Arguments& arguments, v1::DocumentRequest request) {
  // A folder that is named like an id is given as ./3.
  const std::string& typed = arguments.selector;
  std::error_code unreadable;
  if (fs::is_directory(typed, unreadable) && can_name_study(typed) && !parse_selector(typed).fit_id()) {
    const std::map<std::string, fs::path> files = result_files_in(typed, request);
    std::optional<PrivateServer> private_server;
    return find_server(arguments.connection, {}, private_server).document(request, files);
  }
  const Selector selector = parse_selector(typed);
  Client client(required_settings(arguments.connection));
  if (const std::optional<std::uint64_t> fit = select_fit(client, selector)) {
    request.set_fit_id(*fit);
  } else if (selector.is_study()) {
    request.set_study_id(select_study(client, selector));
  } else if (selector.is_one_job()) {
    request.set_job_id(select_jobs(client, selector)[0]);
  } else {
    throw UsageError("give one job, study or fit, and not a list");
  }
  return client.document(request);
}

ExitCode save_document(const Arguments& arguments, const v1::DocumentRequest& request) {
  const std::string content = fetch_document(arguments, request);
  const fs::path path = arguments.out;
  if (path.has_parent_path()) fs::create_directories(path.parent_path());
  replace_file(path, content);
  print_line(stderr, "Wrote " + path.string());
  return kExitSuccess;
}

}  // namespace

void save_report(Client& client, const v1::DocumentRequest& subject, ResultFolder& folder) {
  folder.append("report.html", client.document(subject));
  folder.finish();
  print_row("Report", folder.path_of("report.html"));
}

ExitCode write_report_command(const Arguments& arguments) {
  if (!lower_case(arguments.out).ends_with(".html") && !lower_case(arguments.out).ends_with(".htm"))
    throw UsageError("a report is HTML, so give --out a name that ends in .html; a browser prints it to PDF");
  return save_document(arguments, {});
}

ExitCode cracks_command(const Arguments& arguments) {
  const std::string name = lower_case(arguments.out);
  if (!name.ends_with(".png") && !name.ends_with(".svg"))
    throw UsageError("give --out a name that ends in .png or .svg");
  v1::DocumentRequest request;
  request.set_format(name.ends_with(".png") ? v1::DocumentRequest::CRACKS_PNG : v1::DocumentRequest::CRACKS_SVG);
  request.set_snapshot(printable(arguments.snapshot));
  request.set_face(arguments.face);
  return save_document(arguments, request);
}

}  // namespace ldpm
