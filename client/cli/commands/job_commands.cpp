#include <fmt/core.h>

#include <optional>
#include <random>

#include "client/cli/commands/command_line.h"
#include "client/cli/commands/documents.h"
#include "client/cli/commands/fits.h"
#include "client/cli/commands/interrupt.h"
#include "client/cli/commands/studies.h"
#include "client/cli/connection/client.h"
#include "client/cli/connection/private_server.h"
#include "client/cli/connection/selection.h"
#include "client/cli/display/fit_reports.h"
#include "client/cli/display/progress_view.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/result_folder.h"
#include "common/files.h"
#include "common/garbled_text.h"
#include "common/text.h"
#include "report/files/study_files.h"
#include "spec/job_files/study_plan.h"

namespace ldpm {
namespace {

constexpr Patience kSubmitting{std::chrono::seconds(10), kRideOutRestart.later};

// The server gets the job decoded, so it can warn of a garbled name but not of the rest.
std::optional<std::string> encoding_warning(const std::string& job_file) {
  if (std::error_code missing; !std::filesystem::is_regular_file(job_file, missing)) return std::nullopt;
  return garbled_text_warning(read_file(job_file, kMaxTomlBytes), job_file);
}

void warn_of_encoding(const JobFile& file, const Arguments& arguments) {
  if (file.study() == nullptr && looks_garbled(file.spec().name())) return;
  if (const auto warning = encoding_warning(arguments.job_file)) print_line(stderr, "warning: " + *warning);
}

JobFile read_job_file(const Arguments& arguments) {
  try {
    StudyOptions study{arguments.name, arguments.seeds, arguments.sweeps, {}, arguments.runs, arguments.predict};
    if (!arguments.table_file.empty()) study.table = {arguments.table_file, read_typed_file(arguments.table_file)};
    if (!study.asks_for_study()) return JobFile(arguments.job_file, arguments.overrides);
    return {arguments.job_file, arguments.overrides, study};
  } catch (BadJob& error) {
    // It may be why a file is not found.
    if (const auto warning = encoding_warning(arguments.job_file)) error.lines.push_back(*warning);
    throw;
  }
}

std::string fresh_request_id() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
}

v1::JobHeader header_of(const JobFile& file, const Arguments& arguments) {
  v1::JobHeader header;
  if (file.fit() != nullptr) {
    *header.mutable_fit() = *file.fit();
    if (!arguments.name.empty()) header.mutable_fit()->set_name(decode_text(arguments.name, "--name"));
  } else if (file.study() != nullptr) {
    *header.mutable_study() = *file.study();
  } else {
    *header.mutable_spec() = file.spec();
    if (!arguments.name.empty()) header.mutable_spec()->set_name(decode_text(arguments.name, "--name"));
  }
  header.set_threads(arguments.threads);
  header.set_priority(arguments.priority);
  header.set_time_limit_seconds(arguments.time_limit);
  header.set_request_id(arguments.request_id.empty() ? fresh_request_id()
                                                     : decode_text(arguments.request_id, "--request-id"));
  return header;
}

// An answer that was lost may have been a yes, so the user is told how to ask again.
template <class Reply>
Reply submit(Client& client, Reply (Client::*send)(const v1::JobHeader&, const JobFile&), const JobFile& file,
             const Arguments& arguments) {
  warn_of_encoding(file, arguments);
  const v1::JobHeader header = header_of(file, arguments);
  try {
    return (client.*send)(header, file);
  } catch (const Unreachable& error) {
    throw Unreachable(fmt::format("{}. To submit again with no risk of a double, add --request-id {}", error.what(),
                                  header.request_id()));
  }
}

OnInterrupt cancel_on_interrupt(std::function<void()> cancel) {
  return OnInterrupt([cancel = std::move(cancel)] {
    try {
      cancel();
    } catch (const std::exception& error) {
      print_line(stderr, std::string("ldpm: cannot cancel: ") + error.what());
    }
  });
}

v1::Job watch_until_interrupted(Client& client, std::uint64_t id) {
  const OnInterrupt guard = cancel_on_interrupt([&] { client.cancel(id); });
  ProgressView view;
  return client.watch(id, [&](const v1::JobEvent& event) { view.show(event); });
}

v1::Study follow_until_interrupted(Client& client, std::uint64_t id) {
  const OnInterrupt guard = cancel_on_interrupt([&] { client.cancel_study(id); });
  return follow_study(client, id, Display::kShow);
}

ExitCode run_job(Client& client, std::uint64_t id, ResultFolder& folder, std::optional<PrivateServer>& private_server) {
  v1::Job job;
  try {
    job = watch_until_interrupted(client, id);
    print_outcome(job);
    client.download(id, folder);
  } catch (const Unreachable&) {
    if (!private_server) throw;
    print_line(stderr, "ldpm: the private server has died; keeping the results so far");
    private_server->salvage(id, folder);
  }
  folder.remove_stale_snapshots();
  print_results(folder);
  return job.state() == v1::Job::SUCCEEDED ? kExitSuccess : kExitFailure;
}

ExitCode run_study(Client& client, const v1::Study& study, ResultFolder& folder,
                   std::optional<PrivateServer>& private_server) {
  try {
    const ExitCode code = conclude_study(client, follow_until_interrupted(client, study.id()));
    fetch_study(client, study.id(), folder);
    return code;
  } catch (const Unreachable&) {
    if (!private_server) throw;
  }
  print_line(stderr, "ldpm: the private server has died; keeping the jobs' results so far");
  for (const v1::Study::Point& point : study.points()) {
    for (const v1::Study::Member& member : point.members()) {
      ResultFolder job_folder(folder.root() / job_folder_name(member.job_id()));
      private_server->salvage(member.job_id(), job_folder);
    }
  }
  return kExitFailure;
}

ExitCode run_fit(Client& client, std::uint64_t id, ResultFolder& folder) {
  const OnInterrupt guard = cancel_on_interrupt([&] { client.cancel_fit(id); });
  const ExitCode code = conclude_fit(follow_fit(client, id, Display::kShow));
  fetch_fit(client, id, folder);
  return code;
}

ExitCode run_file(const JobFile& file, const Arguments& arguments) {
  ResultFolder folder(arguments.out, arguments.job_file);
  std::optional<PrivateServer> private_server;
  Client client = find_server(arguments.connection, kSubmitting, private_server);
  v1::DocumentRequest subject;
  ExitCode code = kExitSuccess;
  if (file.fit() != nullptr) {
    subject.set_fit_id(submit(client, &Client::submit_fit, file, arguments).id());
    code = run_fit(client, subject.fit_id(), folder);
  } else if (file.study() != nullptr) {
    const v1::Study study = submit(client, &Client::submit_study, file, arguments);
    subject.set_study_id(study.id());
    code = run_study(client, study, folder, private_server);
  } else {
    subject.set_job_id(submit(client, &Client::submit, file, arguments).id());
    code = run_job(client, subject.job_id(), folder, private_server);
  }
  if (arguments.report && !arguments.predict) save_report(client, subject, folder);
  return code;
}

void check_picture_name(const Arguments& arguments, const JobFile& file) {
  if (arguments.picture.empty()) return;
  if (file.fit() != nullptr) throw UsageError("--picture draws a job and not a fit; check one of the fit's jobs");
  if (!lower_case(arguments.picture).ends_with(".svg"))
    throw UsageError("--picture writes SVG, so give it a name that ends in .svg, not " + arguments.picture);
}

bool save_picture(const std::string& svg, const std::filesystem::path& path) {
  if (svg.empty()) return false;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path());
  replace_file(path, svg);
  print_line(stderr, "Drew the set-up in " + path.string());
  return true;
}

}  // namespace

ExitCode run_command(const Arguments& arguments) { return run_file(read_job_file(arguments), arguments); }

ExitCode predict_command(const Arguments& arguments) {
  Arguments prediction = arguments;
  prediction.predict = true;
  return run_command(prediction);
}

ExitCode fit_command(const Arguments& arguments) {
  return run_file({arguments.job_file, arguments.overrides, JobFile::AsFit()}, arguments);
}

ExitCode mesh_command(const Arguments& arguments) {
  Arguments mesh_only = arguments;
  mesh_only.overrides.emplace_back("output.mesh_only=true");
  return run_command(mesh_only);
}

ExitCode check_command(const Arguments& arguments) {
  const JobFile file = read_job_file(arguments);
  warn_of_encoding(file, arguments);
  check_picture_name(arguments, file);
  std::optional<PrivateServer> private_server;
  Client client = find_server(arguments.connection, {}, private_server);
  if (file.fit() != nullptr) {
    const v1::Fit fit = client.validate_fit(file);
    arguments.json ? print_json(fit) : print_fit_estimate(arguments.job_file, fit);
    return kExitSuccess;
  }
  // First, since it helps most with a job that is refused.
  const bool is_drawn = !arguments.picture.empty() && save_picture(client.draw(file), arguments.picture);
  const v1::Validation validation = client.validate(file);
  if (!arguments.picture.empty() && !is_drawn) throw std::runtime_error("the job is valid, but could not be drawn");
  arguments.json ? print_json(validation) : print_estimate(arguments.job_file, validation);
  return kExitSuccess;
}

ExitCode submit_command(const Arguments& arguments) {
  const JobFile file = read_job_file(arguments);
  Client client(required_settings(arguments.connection), kSubmitting);
  if (file.fit() != nullptr) {
    const v1::Fit fit = submit(client, &Client::submit_fit, file, arguments);
    print_warnings(fit.warnings());
    print_line(stdout, fmt::format("f{}", fit.id()));
  } else if (file.study() != nullptr) {
    print_line(stdout, fmt::format("s{}", submit(client, &Client::submit_study, file, arguments).id()));
  } else {
    const v1::Job job = submit(client, &Client::submit, file, arguments);
    print_warnings(job.warnings());
    print_line(stdout, std::to_string(job.id()));
  }
  return kExitSuccess;
}

}  // namespace ldpm
