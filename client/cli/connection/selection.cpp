#include "client/cli/connection/selection.h"

#include <fmt/core.h>

#include <set>

#include "client/cli/display/terminal.h"
#include "common/input_error.h"

namespace ldpm {
namespace {

// An admin sees everyone's jobs, but means their own.
std::uint64_t last_job(Client& client) {
  v1::ListJobsRequest request;
  request.set_owner(client.self().name());
  const Page<v1::Job> page = client.list(request, 1);
  if (page.items.empty()) throw std::runtime_error("you have no jobs, so there is no last one");
  return page.items[0].id();
}

std::vector<v1::Job> jobs_within(Client& client, NumberRange range) {
  v1::ListJobsRequest request;
  request.set_min_id(range.first);
  request.set_max_id(range.last);
  std::vector<v1::Job> jobs = client.list(request).items;
  if (jobs.empty()) throw std::runtime_error(fmt::format("there is no job from {} to {}", range.first, range.last));
  return jobs;
}

}  // namespace

Client find_server(const Settings& flags, Patience patience, std::optional<PrivateServer>& private_server) {
  const Settings settings = load_settings(flags);
  // Nobody restarts a private server.
  return settings.server.empty() ? Client(private_server.emplace().settings()) : Client(settings, patience);
}

std::vector<std::uint64_t> select_jobs(Client& client, const Selector& selector) {
  if (selector.kind == Selector::Kind::kLastJob) return {last_job(client)};
  if (selector.is_one_job()) return {selector.jobs[0].first};
  std::set<std::uint64_t> ids;
  for (const NumberRange range : selector.jobs) {
    if (range.first == range.last) {
      ids.insert(client.get(range.first).id());  // A wrong id stops the command before it has changed anything.
    } else {
      for (const v1::Job& job : jobs_within(client, range)) ids.insert(job.id());
    }
  }
  return {ids.begin(), ids.end()};
}

std::uint64_t select_study(Client& client, const Selector& selector, SharedName shared) {
  if (!selector.is_study()) throw InputError::at_key("a study", "is given by its id, such as s3, or by its name");
  if (selector.kind == Selector::Kind::kStudyId) return selector.study_id;
  v1::ListStudiesRequest request;
  request.set_name(selector.study_name);
  std::vector<v1::Study> studies = client.list(request).items;
  if (studies.empty()) {
    throw std::runtime_error(
        fmt::format("there is no study named \"{}\", and a job's id is a whole number; see ldpm list --studies",
                    selector.study_name));
  }
  if (studies.size() == 1) return studies[0].id();
  const auto is_foreign = [caller = client.self().name()](const v1::Study& study) { return study.owner() != caller; };
  if (!std::ranges::all_of(studies, is_foreign)) std::erase_if(studies, is_foreign);
  if (studies.size() > 1) {
    const std::string clash = fmt::format("{} studies are named \"{}\"", studies.size(), selector.study_name);
    if (shared == SharedName::kRefuse) {
      throw std::runtime_error(fmt::format("{}; give an id, such as s{} for the newest", clash, studies[0].id()));
    }
    print_line(stderr, fmt::format("warning: {}; taking the newest, s{}", clash, studies[0].id()));
  }
  return studies[0].id();
}

std::optional<std::uint64_t> select_fit(Client& client, const Selector& selector) {
  v1::ListStudiesRequest request;
  request.set_name(selector.study_name);
  return selector.fit_id() && client.list(request, 1).items.empty() ? selector.fit_id() : std::nullopt;
}

}  // namespace ldpm
