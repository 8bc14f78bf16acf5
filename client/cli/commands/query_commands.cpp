#include <fmt/format.h>

#include <thread>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/fits.h"
#include "client/cli/commands/studies.h"
#include "client/cli/connection/client.h"
#include "client/cli/connection/selection.h"
#include "client/cli/display/fit_reports.h"
#include "client/cli/display/log_tail.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/result_folder.h"
#include "client/cli/display/study_reports.h"
#include "client/cli/display/terminal.h"
#include "client/cli/display/wording.h"
#include "common/input_error.h"

namespace ldpm {
namespace {

constexpr auto kLogPause = std::chrono::milliseconds(500);

v1::ListJobsRequest job_filter(Client& client, const Arguments& arguments) {
  v1::ListJobsRequest request;
  for (const std::string& name : arguments.states) {
    v1::Job::State state{};
    if (v1::Job::State_Parse(name, &state)) request.add_states(state);
  }
  request.set_owner(arguments.user);
  request.set_name_contains(arguments.name);
  if (!arguments.selector.empty()) {
    request.set_study_id(client.get_study(select_study(client, parse_selector(arguments.selector))).id());
  }
  if (!arguments.fit.empty()) {
    const std::optional<std::uint64_t> id = parse_selector(arguments.fit).fit_id();
    if (!id) throw InputError::at_key("--fit", "takes a fit's id, such as f3");
    request.set_fit_id(client.get_fit(*id).id());
  }
  request.set_page_token(arguments.page_token);
  return request;
}

// What --json asks for, or else a table.
template <class Item>
void print_page(const Page<Item>& page, const Arguments& arguments) {
  arguments.json ? print_json_array(page.items) : print_table(page.items);
  if (!page.next_token.empty()) print_line(stderr, "There are more; go on with --page-token " + page.next_token);
}

void warn_if_unfinished(const v1::Job& job) {
  print_outcome(job);
  if (has_ended(job)) return;
  print_line(stderr,
             fmt::format("warning: job {} is still {}, so its results are not complete", job.id(), state_word(job)));
}

}  // namespace

ExitCode status_command(const Arguments& arguments) {
  const Selector selector = parse_selector(arguments.selector);
  Client client(required_settings(arguments.connection));
  if (const auto id = select_fit(client, selector)) {
    arguments.json ? print_json(client.get_fit(*id)) : print_fit(client.get_fit(*id));
    return kExitSuccess;
  }
  if (selector.is_study()) {
    const v1::Study study = client.get_study(select_study(client, selector));
    arguments.json ? print_json(study) : print_status(study);
    return kExitSuccess;
  }
  std::vector<v1::Job> jobs;
  for (const std::uint64_t id : select_jobs(client, selector)) jobs.push_back(client.get(id));
  if (selector.is_one_job()) {
    arguments.json ? print_json(jobs[0]) : print_status(jobs[0]);
  } else {
    arguments.json ? print_json_array(jobs) : print_table(jobs);
  }
  return kExitSuccess;
}

ExitCode list_command(const Arguments& arguments) {
  if (arguments.shared) return list_shared_command(arguments);
  Client client(required_settings(arguments.connection));
  if (arguments.fits) {
    v1::ListFitsRequest request;
    request.set_page_token(arguments.page_token);
    print_page(client.list(request, arguments.limit), arguments);
  } else if (arguments.studies) {
    v1::ListStudiesRequest request;
    request.set_name(arguments.name);
    request.set_page_token(arguments.page_token);
    print_page(client.list(request, arguments.limit), arguments);
  } else {
    print_page(client.list(job_filter(client, arguments), arguments.limit), arguments);
  }
  return kExitSuccess;
}

ExitCode get_command(const Arguments& arguments) {
  const Selector selector = parse_selector(arguments.selector);
  Client client(required_settings(arguments.connection), {.later = kRideOutRestart.later});
  ResultFolder folder(arguments.out);
  if (const auto id = select_fit(client, selector)) {
    print_fit(client.get_fit(*id));
    fetch_fit(client, *id, folder);
    return kExitSuccess;
  }
  if (selector.is_study()) {
    const v1::Study study = client.get_study(select_study(client, selector));
    fetch_study(client, study.id(), folder);
    conclude_study(client, study);
    return kExitSuccess;
  }
  for (const std::uint64_t id : select_jobs(client, selector)) {
    const v1::Job job = client.get(id);
    selector.is_one_job() ? client.download(id, folder) : fetch_into_subfolder(client, id, folder);
    warn_if_unfinished(job);
  }
  folder.remove_stale_snapshots();
  selector.is_one_job() ? print_results(folder) : print_row("Results", folder.root() / "job-*");
  return kExitSuccess;
}

ExitCode report_command(const Arguments& arguments) {
  if (!arguments.out.empty()) return write_report_command(arguments);
  const Selector selector = parse_selector(arguments.selector);
  Client client(required_settings(arguments.connection));
  if (!selector.is_study() || select_fit(client, selector))
    throw InputError::at_key(
        "a study",
        "is given by its id, such as s3, or by its name; for the report of a job or a fit, add --out FILE.html");
  const v1::StudyReport report = client.report(select_study(client, selector));
  arguments.json ? print_json(report) : print_report(report);
  return kExitSuccess;
}

ExitCode logs_command(const Arguments& arguments) {
  const Selector selector = parse_selector(arguments.selector);
  if (!selector.is_one_job()) throw InputError::at_key("logs", "shows one job; give its id, or last");
  Client client(required_settings(arguments.connection), arguments.follow ? kRideOutRestart : Patience{});
  const std::uint64_t id = select_jobs(client, selector)[0];
  if (arguments.json) {
    print_json(client.log(id));
    return kExitSuccess;
  }
  LogTail tail;
  for (bool is_first = true;; is_first = false) {
    const bool is_last = !arguments.follow || has_ended(client.get(id));
    const v1::JobLog log = client.log(id);
    if (is_first && log.truncated()) print_line(stderr, "warning: this is only the end of the log");
    for (const std::string& line : tail.new_lines(log.text(), is_last)) print_line(stdout, line);
    if (is_last) return kExitSuccess;
    std::this_thread::sleep_for(kLogPause);
  }
}

ExitCode info_command(const Arguments& arguments) {
  const Settings settings = required_settings(arguments.connection);
  const v1::ServerLoad load = Client(settings).load();
  if (arguments.json) {
    print_json(load, Zeros::kPrint);
    return kExitSuccess;
  }
  print_line(stdout, fmt::format("ldpm-server {} at {}{}", load.version(), settings.server,
                                 settings.uses_tls() ? ", with TLS" : ""));
  print_row("Cores", fmt::format("{} of {} in use", load.used_cores(), load.cores()));
  print_row("Memory", fmt::format("{} of {} reserved", memory_text(static_cast<double>(load.reserved_memory_bytes())),
                                  memory_text(static_cast<double>(load.memory_bytes()))));
  print_row("Jobs", fmt::format("{} running, {} queued", load.running_jobs(), load.queued_jobs()));
  if (load.disk_full()) print_row("Disk", "full: no job is taken or started until some are deleted");
  return kExitSuccess;
}

}  // namespace ldpm
