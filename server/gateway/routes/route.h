#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "server/gateway/http/http.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/http/url.h"
#include "server/service/service.h"

namespace ldpm {

// A request whose caller has signed in. Handlers get nothing else, so no route can be open to all.
struct Call {
  Service& service;
  Session session;
  Request request;
  Query query;
  // The parts of the path that stand for the route's ID and NAME.
  std::string id;
  std::string name;
  std::string body;

  std::uint64_t number() const { return number_from<std::uint64_t>(id, "the id"); }
};

using Handler = std::function<std::shared_ptr<Exchange>(const Call&)>;

struct Route {
  std::string method;
  // ID stands for one part of the path, and NAME for all the rest.
  std::string path;
  Handler handler;
};

// Throws HttpError.
void require_body_within(std::uint64_t bytes, std::uint64_t max_bytes);

// Gathers a small body, and then calls `answer`.
std::shared_ptr<Exchange> with_body(const Request& request, std::size_t max_bytes,
                                    std::function<void(std::string body, const Reply&)> answer);

// These answer at once, on the pool for slow tasks, or whenever the handler likes. Only a slow one may have a body.
Handler quick(std::function<Response(const Call&)> answer);
Handler slow(std::function<Response(const Call&)> answer, std::size_t max_body_bytes = 0);
// As `slow`, but on the pool for checks, since it waits for a worker.
Handler checked(std::function<Response(const Call&)> answer, std::size_t max_body_bytes = 0);
Handler deferred(std::function<void(const Call&, const Reply&)> answer);

// Answers with what an operation returns for the id in the path.
template <class Message, class Subject>
std::function<Response(const Call&)> by_id(Message (Subject::*operation)(std::uint64_t) const) {
  return [operation](const Call& call) { return json_response((Subject(call.session).*operation)(call.number())); };
}

// A request for the page of a list that the query names.
template <class ListRequest>
ListRequest paged(const Query& query) {
  ListRequest request;
  request.set_page_size(query.number<std::uint32_t>("page_size"));
  request.set_page_token(query.text("page_token"));
  return request;
}

// In Prometheus's text format.
Response metrics_of(const Session& session);

std::vector<Route> document_routes();
std::vector<Route> fit_routes();
std::vector<Route> job_routes();
std::vector<Route> library_routes();
std::vector<Route> table_routes();
std::vector<Route> upload_routes();

}  // namespace ldpm
