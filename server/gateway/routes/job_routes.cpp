#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "server/gateway/http/zip_writer.h"
#include "server/gateway/routes/route.h"
#include "server/gateway/routes/streams.h"
#include "server/service/feeds/feeds.h"
#include "server/service/jobs/jobs.h"
#include "server/service/studies/studies.h"

// The routes to the jobs and studies that exist.
namespace ldpm {
namespace {

v1::Job::State state_named(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::toupper(letter); });
  v1::Job::State state{};
  if (v1::Job::State_Parse(name, &state)) return state;
  throw HttpError(400, "state must be QUEUED, RUNNING, SUCCEEDED, FAILED or CANCELLED");
}

Response list_jobs(const Call& call) {
  call.query.allow_only({"state", "owner", "name_contains", "study_id", "fit_id", "page_size", "page_token"});
  auto request = paged<v1::ListJobsRequest>(call.query);
  for (const std::string& name : call.query.all("state")) request.add_states(state_named(name));
  request.set_owner(call.query.text("owner"));
  request.set_name_contains(call.query.text("name_contains"));
  request.set_study_id(call.query.number<std::uint64_t>("study_id"));
  request.set_fit_id(call.query.number<std::uint64_t>("fit_id"));
  return json_response(Jobs(call.session).list(request));
}

Response list_studies(const Call& call) {
  call.query.allow_only({"name", "page_size", "page_token"});
  auto request = paged<v1::ListStudiesRequest>(call.query);
  request.set_name(call.query.text("name"));
  return json_response(Studies(call.session).list(request));
}

void cancel_job(const Call& call, const Reply& reply) {
  Jobs(call.session).cancel(call.number(), [session = call.session, id = call.number(), reply] {
    reply(response_of([&] { return json_response(Jobs(session).find(id)); }));
  });
}

Response events(const Call& call) {
  call.query.allow_only({"first_row"});
  const std::string_view last_id = call.request.header("last-event-id");
  v1::WatchJobRequest request;
  request.set_id(call.number());
  request.set_first_row(last_id.empty() ? call.query.number<std::uint64_t>("first_row")
                                        : number_from<std::uint64_t>(last_id, "Last-Event-ID"));
  // An event's id is the number of rows so far, from which a browser takes up a broken stream.
  const auto write = [rows = request.first_row()](FeedStep step, const v1::JobEvent& event) mutable {
    if (!event.rows().empty()) rows = event.first_row() + event.rows().size();
    return (step == FeedStep::kEnd ? "" : fmt::format("id: {}\n", rows)) + server_sent_event(step, event);
  };
  return event_stream(std::make_shared<FeedBody<v1::JobEvent>>(Feeds(call.session).watch(request), write));
}

Response list_files(const Call& call) { return file_list(Feeds(call.session).file_sizes(call.number())); }

Response archive(const Call& call) {
  v1::DownloadResultsRequest request;
  request.set_id(call.number());
  const std::string folder = fmt::format("job-{}", request.id());
  Response response = attachment(folder + ".zip");
  response.content_type = "application/zip";
  const Feeds feeds(call.session);
  std::uint64_t total_bytes = 0;
  for (const auto& [name, bytes] : feeds.file_sizes(request.id())) total_bytes += bytes;
  const auto write = [folder, zip = std::make_shared<ZipWriter>(total_bytes)](FeedStep step,
                                                                              const v1::FileChunk& chunk) {
    return step == FeedStep::kEnd ? zip->finish() : zip->add(folder + "/" + chunk.name(), chunk.data());
  };
  response.stream = std::make_shared<FeedBody<v1::FileChunk>>(feeds.download(request), write);
  return response;
}

}  // namespace

std::vector<Route> job_routes() {
  return {
      {"GET", "/api/load", quick([](const Call& call) { return json_response(Jobs(call.session).load()); })},
      {"GET", "/api/jobs", quick(list_jobs)},
      {"GET", "/api/jobs/ID", quick(by_id(&Jobs::get))},
      {"DELETE", "/api/jobs/ID", slow(by_id(&Jobs::remove))},
      {"POST", "/api/jobs/ID/cancel", deferred(cancel_job)},
      {"GET", "/api/jobs/ID/log", quick(by_id(&Jobs::log))},
      {"GET", "/api/jobs/ID/events", quick(events)},
      {"GET", "/api/jobs/ID/files", quick(list_files)},
      {"GET", "/api/jobs/ID/files/NAME", quick([](const Call& call) { return job_file(call, call.number()); })},
      {"GET", "/api/jobs/ID/archive", quick(archive)},
      {"GET", "/api/studies", quick(list_studies)},
      {"GET", "/api/studies/ID", quick(by_id(&Studies::get))},
      {"DELETE", "/api/studies/ID", slow(by_id(&Studies::remove))},
      {"POST", "/api/studies/ID/cancel", slow(by_id(&Studies::cancel))},
      {"GET", "/api/studies/ID/report", slow(by_id(&Studies::report))},
  };
}

}  // namespace ldpm
