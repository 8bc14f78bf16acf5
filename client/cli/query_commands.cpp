#include <fmt/format.h>

#include "client/cli/client.h"
#include "client/cli/commands.h"
#include "client/cli/progress_view.h"
#include "client/cli/reports.h"
#include "client/cli/result_folder.h"
#include "ldpm/v1/service.pb.h"

namespace ldpm {
namespace {

ExitCode conclude(const v1::Job& job) {
  print_outcome(job);
  return job.state() == v1::Job::SUCCEEDED ? kExitSuccess : kExitFailure;
}

ExitCode stream_curve(Client& client, std::uint64_t id) {
  bool has_header = false;
  return conclude(client.watch(id, [&](const v1::JobEvent& event) {
    if (!event.columns().empty() && !std::exchange(has_header, true)) {
      print_line(stdout, fmt::to_string(fmt::join(event.columns(), ",")));
    }
    for (const v1::CurveRow& row : event.rows()) print_line(stdout, fmt::to_string(fmt::join(row.values(), ",")));
  }));
}

}  // namespace

ExitCode watch_command(const Arguments& arguments) {
  Client client(required_settings());
  if (arguments.csv) return stream_curve(client, arguments.id);
  ProgressView view;
  return conclude(client.watch(arguments.id, [&](const v1::JobEvent& event) { view.show(event); }));
}

ExitCode wait_command(const Arguments& arguments) {
  return conclude(Client(required_settings()).watch(arguments.id, [](const v1::JobEvent&) {}));
}

ExitCode cancel_command(const Arguments& arguments) {
  Client client(required_settings());
  v1::Job job = client.cancel(arguments.id);
  // The worker first writes its results so far, which a `get` that follows should find.
  if (!has_ended(job)) job = client.watch(arguments.id, [](const v1::JobEvent&) {});
  print_line(stderr, fmt::format("Job {} {} {}", job.id(), job.state() == v1::Job::CANCELLED ? "is" : "had already",
                                 state_word(job)));
  return kExitSuccess;
}

ExitCode status_command(const Arguments& arguments) {
  const v1::Job job = Client(required_settings()).get(arguments.id);
  arguments.json ? print_json(job) : print_status(job);
  return kExitSuccess;
}

ExitCode list_command(const Arguments& arguments) {
  const std::vector<v1::Job> jobs = Client(required_settings()).list();
  arguments.json ? print_json(jobs) : print_table(jobs);
  return kExitSuccess;
}

ExitCode get_command(const Arguments& arguments) {
  Client client(required_settings());
  const v1::Job job = client.get(arguments.id);
  ResultFolder folder(arguments.out);
  client.download(arguments.id, folder);
  folder.remove_stale_snapshots();
  print_outcome(job);
  if (!has_ended(job)) {
    print_line(stderr,
               fmt::format("warning: job {} is still {}, so its results are not complete", job.id(), state_word(job)));
  }
  print_results(folder);
  return kExitSuccess;
}

}  // namespace ldpm
