#include "client/cli/commands/studies.h"

#include <fmt/core.h>

#include <set>
#include <thread>

#include "client/cli/commands/documents.h"
#include "client/cli/display/progress_view.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/result_folder.h"
#include "client/cli/display/study_reports.h"
#include "report/files/study_files.h"

namespace ldpm {
namespace {

constexpr auto kPollPause = std::chrono::milliseconds(250);
constexpr unsigned kPollsPerReason = 8;
constexpr int kBarColumns = 24;

void show_progress(const v1::Study& study, bool is_first) {
  if (!terminal_size()) return print_line(stderr, study_counts(study));
  const double ended = study.succeeded() + study.failed() + study.cancelled();
  const std::string bar = progress_bar(ended / std::max(1.0, ended + study.queued() + study.running()), kBarColumns);
  print_raw(stderr,
            fmt::format("{}\x1B[?7l\x1B[2K{} {}\x1B[?7h\n", is_first ? "" : "\r\x1B[1A", bar, study_counts(study)));
}

// Prints what holds up the study's jobs, unless it has been `told` before. True if it printed anything.
bool tell_wait_reasons(Client& client, std::uint64_t id, std::set<std::string>& told) {
  v1::ListJobsRequest request;
  request.set_study_id(id);
  request.add_states(v1::Job::RUNNING);
  const std::size_t before = told.size();
  for (const v1::Job& job : client.list(request).items) {
    if (!job.wait_reason().empty() && told.insert(job.wait_reason()).second)
      print_line(stderr, fmt::format("job {} waits: {}", job.id(), job.wait_reason()));
  }
  return told.size() > before;
}

}  // namespace

v1::Study follow_study(Client& client, std::uint64_t id, Display display) {
  std::string shown;
  std::set<std::string> reasons;
  for (unsigned poll = 1;; ++poll, std::this_thread::sleep_for(kPollPause)) {
    v1::Study study = client.get_study(id);
    if (display == Display::kShow) {
      if (poll == 1) print_line(stderr, study_title(study));
      if (poll % kPollsPerReason == 0 && tell_wait_reasons(client, id, reasons)) shown.clear();
      if (study_counts(study) != shown) show_progress(study, shown.empty());
    }
    shown = study_counts(study);
    if (has_ended(study)) return study;
  }
}

ExitCode conclude_study(Client& client, const v1::Study& study) {
  v1::ListJobsRequest request;
  request.set_study_id(study.id());
  const std::vector<v1::Job> jobs = client.list(request).items;
  for (auto job = jobs.rbegin(); job != jobs.rend(); ++job) {
    // A prediction sums up the warnings of its runs itself.
    for (const std::string& warning : job->warnings()) {
      if (!study.has_design()) print_line(stderr, fmt::format("warning: job {}: {}", job->id(), warning));
    }
    if (job->state() == v1::Job::FAILED)
      print_line(stderr, fmt::format("ldpm: job {} failed: {}", job->id(), job->error()));
  }
  if (study.failed() + study.cancelled() == 0) return kExitSuccess;
  print_line(stderr, fmt::format("ldpm: study s{}: {}", study.id(), study_counts(study)));
  return kExitFailure;
}

void fetch_into_subfolder(Client& client, std::uint64_t job_id, const ResultFolder& parent) {
  ResultFolder folder(parent.root() / job_folder_name(job_id));
  client.download(job_id, folder);
  folder.remove_stale_snapshots();
}

void fetch_study(Client& client, std::uint64_t id, ResultFolder& folder) {
  const v1::StudyReport report = client.report(id);
  for (const auto& [name, text] : study_files(report)) folder.append(name, text);
  folder.finish();
  for (const v1::Study::Point& point : report.study().points()) {
    for (const v1::Study::Member& member : point.members()) fetch_into_subfolder(client, member.job_id(), folder);
  }
  print_report(report, ReportWarnings::kCounted);
  print_line(stdout, "");
  print_row("Results", folder.root());
  if (report.has_prediction() && report.prediction().runs() > 0) {
    v1::DocumentRequest request;
    request.set_study_id(id);
    return save_report(client, request, folder);
  }
  print_row("Table", folder.path_of(report.has_comparison() ? "comparison.csv" : "results.csv"));
  print_row("Plot", folder.path_of(report.has_comparison() ? "comparison.svg" : "curves.svg"));
}

}  // namespace ldpm
