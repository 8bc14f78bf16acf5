#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "server/gateway/routes/route.h"
#include "server/gateway/routes/streams.h"
#include "server/service/feeds/feeds.h"
#include "server/service/fits/fits.h"

namespace ldpm {
namespace {

constexpr std::string_view kInputs = "inputs/";

Response list_fits(const Call& call) {
  call.query.allow_only({"page_size", "page_token"});
  return json_response(Fits(call.session).list(paged<v1::ListFitsRequest>(call.query)));
}

Response fit_events(const Call& call) {
  return event_stream(std::make_shared<FeedBody<v1::Fit>>(Fits(call.session).watch(call.number()), server_sent_event));
}

Response fit_list_files(const Call& call) {
  const Fits fits(call.session);
  std::map<std::string, std::uint64_t> sizes = Feeds(call.session).file_sizes(fits.first_run(call.number()));
  std::erase_if(sizes, [](const auto& file) { return !file.first.starts_with(kInputs); });
  const v1::FitFiles results = fits.files(call.number());
  for (const auto& [name, text] : results.files()) sizes[name] = text.size();
  return file_list(sizes);
}

Response file(const Call& call) {
  if (call.name.starts_with(kInputs)) return job_file(call, Fits(call.session).first_run(call.number()));
  const v1::FitFiles all = Fits(call.session).files(call.number());
  if (!all.files().contains(call.name))
    throw HttpError(404, "a fit has fit.json, fit.svg and, once it has succeeded, material.toml");
  Response response = attachment(call.name);
  response.body = all.files().at(call.name);
  return response;
}

}  // namespace

std::vector<Route> fit_routes() {
  return {
      {"GET", "/api/fits", quick(list_fits)},
      {"GET", "/api/fits/ID", quick(by_id(&Fits::get))},
      {"DELETE", "/api/fits/ID", slow(by_id(&Fits::remove))},
      {"POST", "/api/fits/ID/cancel", slow(by_id(&Fits::cancel))},
      {"GET", "/api/fits/ID/events", quick(fit_events)},
      {"GET", "/api/fits/ID/files", slow(fit_list_files)},
      {"GET", "/api/fits/ID/files/NAME", slow(file)},
  };
}

}  // namespace ldpm
