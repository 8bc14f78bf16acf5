#include "server/gateway/gateway.h"

#include <fmt/format.h>

#include "common/files.h"
#include "common/text.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/routes/catalog.h"
#include "server/gateway/routes/json_input.h"
#include "server/service/library/concretes.h"
#include "server/service/users/users.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

bool only_reads(const Request& request) { return request.method == "GET" || request.method == "HEAD"; }

// Fills the call's id and name.
bool matches(std::string_view pattern, std::string_view path, Call& call) {
  const std::vector<std::string_view> wanted = split(pattern, '/');
  const std::vector<std::string_view> given = split(path, '/');
  for (std::size_t i = 0; i < std::min(wanted.size(), given.size()); ++i) {
    if (wanted[i] == "NAME") {
      call.name = percent_decoded(path.substr(given[i].data() - path.data()));
      return true;
    }
    if (wanted[i] == "ID") {
      call.id = percent_decoded(given[i]);
    } else if (wanted[i] != given[i]) {
      return false;
    }
  }
  return wanted.size() == given.size();
}

Response page(const fs::path& folder, std::string_view path) {
  static const std::map<std::string, std::string> kTypes = {{".html", "text/html; charset=utf-8"},
                                                            {".js", "text/javascript; charset=utf-8"},
                                                            {".css", "text/css; charset=utf-8"},
                                                            {".txt", "text/plain; charset=utf-8"},
                                                            {".svg", "image/svg+xml"},
                                                            {".png", "image/png"}};
  const std::string name = path == "/" ? "index.html" : percent_decoded(path.substr(1));
  std::error_code missing;
  if (!is_safe_file_name(name) || !fs::is_regular_file(folder / name, missing)) {
    throw HttpError(404, path == "/" ? "the web client is not installed; it belongs in ../share/ldpm/web, seen from "
                                       "the folder of ldpm-server"
                                     : "there is no such page");
  }
  const auto type = kTypes.find(fs::path(name).extension());
  return {.content_type = type == kTypes.end() ? "application/octet-stream" : type->second,
          .body = read_file(folder / name)};
}

const char* words_for(Health health) {
  if (health == Health::kDatabaseDamaged) return "database damaged\n";
  return health == Health::kDiskFull ? "disk full\n" : "ok\n";
}

}  // namespace

Gateway::Gateway(Service& service, const fs::path& share, const fs::path& cookie_key, bool is_secure)
    : service_(service), pages_(share / "web"), cookie_(cookie_key, is_secure), is_secure_(is_secure) {
  const fs::path examples = share / "examples";
  routes_ = {
      {"GET", "/api", quick([this](const Call&) { return list_routes(); })},
      {"GET", "/api/session", quick([](const Call& call) { return json_response(Users(call.session).self()); })},
      {"DELETE", "/api/session", quick([this](const Call& call) { return close_session(call); })},
      {"GET", "/metrics", quick([](const Call& call) { return metrics_of(call.session); })},
      {"GET", "/api/schema", quick([](const Call& call) {
         return describe_schema(Concretes(call.session).list(), Users(call.session).self().name());
       })},
      {"GET", "/api/examples", slow([=](const Call&) { return list_examples(examples); })},
      {"GET", "/api/examples/ID/files/NAME",
       quick([=](const Call& call) { return example_file(examples, call.id, call.name); })},
      {"POST", "/api/convert", slow([](const Call& call) { return convert_job(call.body); }, kMaxJsonBytes)},
  };
  for (const std::vector<Route>& more :
       {job_routes(), fit_routes(), document_routes(), library_routes(), table_routes(), upload_routes()}) {
    routes_.insert(routes_.end(), more.begin(), more.end());
  }
}

std::shared_ptr<Exchange> Gateway::open(const Request& request) const {
  const std::string_view target = request.target;
  const std::string path(target.substr(0, target.find('?')));
  if (!path.starts_with('/')) throw HttpError(400, "the request's target must be a path that starts with /");
  if (path == "/health" && only_reads(request)) return report_health(request);
  if (path != "/api" && path != "/metrics" && !path.starts_with("/api/")) {
    if (!only_reads(request)) throw HttpError(405, "pages can only be read; the API is under /api");
    return with_body(request, 0, [this, path](const std::string&, const Reply& reply) { reply(page(pages_, path)); });
  }
  if (request.method == "POST" && path == "/api/session") return open_session(request);

  Call call{service_, session_of(request), request, Query(target.substr(std::min(path.size() + 1, target.size())))};
  std::vector<std::string> other_methods;
  for (const Route& route : routes_) {
    if (!matches(route.path, path, call)) continue;
    if (route.method == (only_reads(request) ? "GET" : request.method)) return route.handler(call);
    other_methods.push_back(route.method);
  }
  if (other_methods.empty()) throw HttpError(404, "there is no such route; GET /api lists them");
  throw HttpError(405, fmt::format("this route takes {}", fmt::join(other_methods, " or ")));
}

std::shared_ptr<Exchange> Gateway::open_session(const Request& request) const {
  require_own_page(request);
  return with_body(request, 0, [this](const std::string& body, const Reply& reply) {
    const std::string token(trimmed(token_of(body)));
    Response response = json_response(Users(service_.sign_in("Bearer " + token)).self());
    response.headers.emplace_back("Set-Cookie", cookie_.set(token));
    reply(std::move(response));
  });
}

Response Gateway::close_session(const Call& call) const {
  if (const auto cookie = cookie_.find_in(call.request.header("cookie")))
    Users(call.session).sign_out(cookie->id, cookie->expires);
  Response response = json_response("{}");
  response.headers.emplace_back("Set-Cookie", cookie_.clear());
  return response;
}

Session Gateway::session_of(const Request& request) const {
  // Any other scheme, such as Basic, was meant for a proxy in front of us.
  const std::string_view authorization = request.header("authorization");
  if (lower_case(authorization.substr(0, authorization.find(' '))) == "bearer") return service_.sign_in(authorization);
  const std::optional<SessionCookie::Content> cookie = cookie_.find_in(request.header("cookie"));
  if (!cookie) throw HttpError(401, "you are not signed in; sign in, or send \"Authorization: Bearer TOKEN\"");
  if (!only_reads(request)) require_own_page(request);
  return service_.sign_in("Bearer " + cookie->token, cookie->id);
}

std::shared_ptr<Exchange> Gateway::report_health(const Request& request) const {
  const Health health = service_.check_health();
  return with_body(request, 0, [health](const std::string&, const Reply& reply) {
    reply({.status = health == Health::kWell ? 200U : 503U, .content_type = "text/plain", .body = words_for(health)});
  });
}

// Another site's page cannot add a header without asking first, and we never say yes.
void Gateway::require_own_page(const Request& request) const {
  if (request.header("x-ldpm-request") != "1") {
    throw HttpError(403, "with a session cookie, this request needs the header \"X-Ldpm-Request: 1\"");
  }
  const std::string origin = lower_case(request.header("origin"));
  const std::string host = lower_case(request.header("host"));
  // A proxy in front of us may have added TLS.
  if (origin.empty() || origin == "https://" + host || (!is_secure_ && origin == "http://" + host)) return;
  throw HttpError(403, "the request comes from another site; if it passed a proxy, that must keep the Host header");
}

Response Gateway::list_routes() const {
  std::string routes = R"({"method":"POST","path":"/api/session"})";
  for (const Route& route : routes_)
    routes += fmt::format(R"(,{{"method":"{}","path":"{}"}})", route.method, route.path);
  return json_response("{\"routes\":[" + routes + "]}");
}

}  // namespace ldpm
