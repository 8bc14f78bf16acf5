#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ldpm/v1/fit_service.pb.h"
#include "server/gateway/routes/route.h"
#include "server/gateway/routes/streams.h"
#include "server/service/feeds/feeds.h"
#include "server/service/fits/fits.h"

namespace ldpm {
namespace {

constexpr std::string_view kInputs = "inputs/";

class FitEvents : public Feed<std::string> {
 public:
  explicit FitEvents(std::unique_ptr<Feed<v1::Fit>> fits) : fits_(std::move(fits)) {}

  FeedStep next(std::string& bytes) override {
    v1::Fit fit;
    const FeedStep step = fits_->next(fit);
    if (step == FeedStep::kMessage) bytes = "data: " + to_json(fit) + "\n\n";
    if (step == FeedStep::kEnd) bytes = "event: end\ndata: {}\n\n";
    return step;
  }
  void on_news(std::function<void()> wake) override { fits_->on_news(std::move(wake)); }

 private:
  std::unique_ptr<Feed<v1::Fit>> fits_;
};

Response list_fits(const Call& call) {
  call.query.allow_only({"page_size", "page_token"});
  v1::ListFitsRequest request;
  request.set_page_size(call.query.number<std::uint32_t>("page_size"));
  request.set_page_token(call.query.text("page_token"));
  return json_response(Fits(call.session).list(request));
}

Response events(const Call& call) {
  return event_stream(std::make_shared<FitEvents>(Fits(call.session).watch(call.number())));
}

Response list_files(const Call& call) {
  const Fits fits(call.session);
  std::map<std::string, std::uint64_t> sizes = Feeds(call.session).file_sizes(fits.first_run(call.number()));
  std::erase_if(sizes, [](const auto& file) { return !file.first.starts_with(kInputs); });
  const v1::FitFiles results = fits.files(call.number());
  for (const auto& [name, text] : results.files()) sizes[name] = text.size();
  return file_list(sizes);
}

Response input(const Call& call) {
  v1::DownloadResultsRequest request;
  request.set_id(Fits(call.session).first_run(call.number()));
  request.add_names(call.name);
  Response response = attachment(call.name);
  response.stream = std::make_shared<FileStream>(Feeds(call.session).download(request));
  return response;
}

Response file(const Call& call) {
  if (call.name.starts_with(kInputs)) return input(call);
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
      {"GET", "/api/fits/ID/events", quick(events)},
      {"GET", "/api/fits/ID/files", slow(list_files)},
      {"GET", "/api/fits/ID/files/NAME", slow(file)},
  };
}

}  // namespace ldpm
