#include <fmt/format.h>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/fits.h"
#include "client/cli/commands/studies.h"
#include "client/cli/connection/client.h"
#include "client/cli/connection/selection.h"
#include "client/cli/display/progress_view.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/study_reports.h"
#include "common/input_error.h"

namespace ldpm {
namespace {

v1::Job stream_curve(Client& client, std::uint64_t id) {
  bool has_header = false;
  return client.watch(id, [&](const v1::JobEvent& event) {
    if (!event.columns().empty() && !std::exchange(has_header, true)) {
      print_line(stdout, fmt::to_string(fmt::join(event.columns(), ",")));
    }
    for (const v1::CurveRow& row : event.rows()) print_line(stdout, fmt::to_string(fmt::join(row.values(), ",")));
  });
}

ExitCode follow(const Arguments& arguments, Display display) {
  const Selector selector = parse_selector(arguments.selector);
  if (arguments.csv && !selector.is_one_job()) throw InputError::at_key("--csv", "prints one job's curve; give one id");
  Client client(required_settings(arguments.connection), kRideOutRestart);
  if (const auto fit = select_fit(client, selector)) return conclude_fit(follow_fit(client, *fit, display));
  if (selector.is_study()) return conclude_study(client, follow_study(client, select_study(client, selector), display));
  ExitCode code = kExitSuccess;
  for (const std::uint64_t id : select_jobs(client, selector)) {
    ProgressView view;
    const auto show = [&](const v1::JobEvent& event) {
      if (display == Display::kShow) view.show(event);
    };
    const v1::Job job = arguments.csv ? stream_curve(client, id) : client.watch(id, show);
    print_outcome(job);
    if (job.state() != v1::Job::SUCCEEDED) code = kExitFailure;
  }
  return code;
}

}  // namespace

ExitCode watch_command(const Arguments& arguments) { return follow(arguments, Display::kShow); }

ExitCode wait_command(const Arguments& arguments) { return follow(arguments, Display::kHide); }

// It waits because a worker first writes its results so far, which a `get` that follows should find.
ExitCode cancel_command(const Arguments& arguments) {
  const Selector selector = parse_selector(arguments.selector);
  Client client(required_settings(arguments.connection), {.later = kRideOutRestart.later});
  if (const auto id = select_fit(client, selector)) {
    const v1::Fit fit = follow_fit(client, client.cancel_fit(*id).id(), Display::kHide);
    print_line(stderr, fmt::format("Fit f{} {}", *id,
                                   fit.state() == v1::Fit::CANCELLED ? "is cancelled" : "had already ended"));
    return kExitSuccess;
  }
  if (selector.is_study()) {
    const std::uint64_t id = client.cancel_study(select_study(client, selector, SharedName::kRefuse)).id();
    print_line(stderr,
               fmt::format("Study s{} has ended: {}", id, study_counts(follow_study(client, id, Display::kHide))));
    return kExitSuccess;
  }
  const std::vector<std::uint64_t> ids = select_jobs(client, selector);
  // Newest first, so that none starts in the place of one that has just stopped.
  std::vector<v1::Job> jobs(ids.size());
  for (std::size_t i = ids.size(); i-- > 0;) jobs[i] = client.cancel(ids[i]);
  for (v1::Job& job : jobs) {
    if (!has_ended(job)) job = client.watch(job.id(), [](const v1::JobEvent&) {});
    print_line(stderr, fmt::format("Job {} {} {}", job.id(), job.state() == v1::Job::CANCELLED ? "is" : "had already",
                                   state_word(job)));
  }
  return kExitSuccess;
}

ExitCode delete_command(const Arguments& arguments) {
  const Selector selector = parse_selector(arguments.selector);
  Client client(required_settings(arguments.connection));
  if (const auto fit = select_fit(client, selector)) {
    print_line(stderr, fmt::format("Fit f{} and its runs are deleted", client.remove_fit(*fit).id()));
    return kExitSuccess;
  }
  if (selector.is_study()) {
    const v1::Study study = client.remove_study(select_study(client, selector, SharedName::kRefuse));
    print_line(stderr, fmt::format("Study s{} and its jobs are deleted", study.id()));
    return kExitSuccess;
  }
  ExitCode code = kExitSuccess;
  for (const std::uint64_t id : select_jobs(client, selector)) {
    try {
      print_line(stderr, fmt::format("Job {} is deleted", client.remove(id).id()));
    } catch (const Unreachable&) {
      throw;
    } catch (const std::runtime_error& refusal) {
      print_line(stderr, std::string("ldpm: ") + refusal.what());
      code = kExitFailure;
    }
  }
  return code;
}

}  // namespace ldpm
