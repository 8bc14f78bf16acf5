#include <google/protobuf/util/json_util.h>

#include "common/text.h"
#include "server/gateway/routes/route.h"
#include "server/service/library/comparisons.h"
#include "server/service/library/concretes.h"
#include "server/service/library/shares.h"
#include "spec/job_files/toml_parser.h"

// The routes to saved concretes and comparisons, and to who may read what.
namespace ldpm {
namespace {

constexpr std::size_t kMostComparisonBytes = 2 << 20;
constexpr std::size_t kMostSharingBytes = 128 << 10;

template <class Message>
Message message_in(const std::string& body) {
  Message message;
  const auto status = pb::util::JsonStringToMessage(body, &message);
  if (!status.ok())
    throw HttpError(
        400, fmt::format("the body is no {} in JSON: {:.200}", message.GetDescriptor()->name(), status.ToString()));
  return message;
}

v1::ConcreteRequest concrete_request(const Call& call) {
  call.query.allow_only({"version"});
  v1::ConcreteRequest request;
  request.set_id(call.number());
  request.set_version(call.query.number<std::uint32_t>("version"));
  return request;
}

Response save_concrete(const Call& call) {
  call.query.allow_only({"name", "fit"});
  v1::SaveConcreteRequest request;
  request.set_name(decode_text(call.query.text("name"), "name"));
  request.mutable_file()->set_content(call.body);
  if (!call.query.text("fit").empty()) request.set_fit_id(call.query.number<std::uint64_t>("fit"));
  return json_response(Concretes(call.session).save(request));
}

Response concrete_file(const Call& call) {
  const v1::Concrete concrete = Concretes(call.session).get(concrete_request(call));
  if (!concrete.files().contains(call.name)) throw HttpError(404, "the concrete has no such file");
  Response response = attachment(call.name);
  response.body = concrete.files().at(call.name);
  return response;
}

v1::Item item_in(const Call& call, v1::Item::Kind kind) {
  v1::Item item;
  item.set_kind(kind);
  item.set_id(call.number());
  return item;
}

void add_sharing_routes(const std::string& collection, v1::Item::Kind kind, std::vector<Route>& routes) {
  const auto get = [kind](const Call& call) { return json_response(Shares(call.session).get(item_in(call, kind))); };
  const auto change = [kind](const Call& call) {
    Shares(call.session).get(item_in(call, kind));  // What the caller cannot see is missing, whatever the body.
    auto wanted = message_in<v1::SharingChange>(call.body);
    *wanted.mutable_item() = item_in(call, kind);
    return json_response(Shares(call.session).change(wanted));
  };
  routes.push_back({"GET", "/api/" + collection + "/ID/sharing", quick(get)});
  routes.push_back({"POST", "/api/" + collection + "/ID/sharing", slow(change, kMostSharingBytes)});
}

}  // namespace

std::vector<Route> library_routes() {
  const auto save_comparison = [](const Call& call) {
    return json_response(Comparisons(call.session).save(message_in<v1::SavedComparison>(call.body)));
  };
  std::vector<Route> routes = {
      {"GET", "/api/concretes", slow([](const Call& call) { return json_response(Concretes(call.session).list()); })},
      {"POST", "/api/concretes", checked(save_concrete, kMaxTomlBytes)},
      {"GET", "/api/concretes/ID",
       slow([](const Call& call) { return json_response(Concretes(call.session).get(concrete_request(call))); })},
      {"DELETE", "/api/concretes/ID",
       slow([](const Call& call) { return json_response(Concretes(call.session).remove(concrete_request(call))); })},
      {"GET", "/api/concretes/ID/files/NAME", slow(concrete_file)},
      {"GET", "/api/comparisons",
       slow([](const Call& call) { return json_response(Comparisons(call.session).list()); })},
      {"POST", "/api/comparisons", slow(save_comparison, kMostComparisonBytes)},
      {"GET", "/api/comparisons/ID", slow(by_id(&Comparisons::get))},
      {"DELETE", "/api/comparisons/ID", slow(by_id(&Comparisons::remove))},
      {"GET", "/api/shared", slow([](const Call& call) { return json_response(Shares(call.session).list()); })},
  };
  add_sharing_routes("jobs", v1::Item::JOB, routes);
  add_sharing_routes("studies", v1::Item::STUDY, routes);
  add_sharing_routes("fits", v1::Item::FIT, routes);
  add_sharing_routes("concretes", v1::Item::CONCRETE, routes);
  add_sharing_routes("comparisons", v1::Item::COMPARISON, routes);
  return routes;
}

}  // namespace ldpm
