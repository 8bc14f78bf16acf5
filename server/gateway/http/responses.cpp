#include "server/gateway/http/responses.h"

#include <fmt/format.h>
#include <google/protobuf/util/json_util.h>

#include <nlohmann/json.hpp>

#include "common/input_error.h"
#include "server/base/log.h"
#include "server/base/service_error.h"
#include "server/gateway/http/url.h"
#include "server/store/disk_room.h"
#include "spec/job_files/job_file.h"

namespace ldpm {
namespace {

constexpr const char* kCommonHeaders =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Cross-Origin-Resource-Policy: same-origin\r\n"
    "Referrer-Policy: same-origin\r\n"
    "Cache-Control: no-store\r\n";

unsigned status_of(ServiceError::Kind kind) {
  switch (kind) {
    case kUnauthenticated:
      return 401;
    case kForbidden:
      return 403;
    case kNotFound:
      return 404;
    case kAlreadyExists:
    case kWrongState:
      return 409;
    case kInvalid:
    case kAbandoned:
      return 400;
    case kOverLimit:
    case kTooFast:
      return 429;
    case kDiskFull:
      return 507;
    case kInternal:
      break;
  }
  return 500;
}

Response error_response(unsigned status, const std::string& message, const std::string& serialized_validation = "") {
  if (status == 500) log_error("request failed", {{"error", message}});
  v1::Validation validation;
  if (!validation.ParseFromString(serialized_validation)) validation.Clear();
  std::string problems;
  for (const v1::Problem& problem : validation.problems()) problems += (problems.empty() ? "" : ",") + to_json(problem);
  if (!problems.empty()) problems = ",\"problems\":[" + problems + "]";
  Response response = json_response("{\"error\":" + json_string(message) + problems + "}");
  response.status = status;
  if (status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  return response;
}

}  // namespace

std::string to_json(const pb::Message& message) {
  pb::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string json;
  const auto status = pb::util::MessageToJsonString(message, &json, options);
  if (!status.ok()) throw std::runtime_error("cannot write JSON: " + status.ToString());
  return json;
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Response json_response(std::string json) {
  return {.content_type = "application/json", .body = std::move(json) + "\n"};
}

Response json_response(const pb::Message& message) { return json_response(to_json(message)); }

Response file_list(const std::map<std::string, std::uint64_t>& sizes) {
  std::vector<std::string> files;
  for (const auto& [name, bytes] : sizes)
    files.push_back(fmt::format(R"({{"name":{},"bytes":{}}})", json_string(name), bytes));
  return json_response(fmt::format(R"({{"files":[{}]}})", fmt::join(files, ",")));
}

Response event_stream(std::shared_ptr<Feed<std::string>> events) {
  return {.content_type = "text/event-stream",
          .body = "retry: 1000\n\n",
          .stream = std::move(events),
          .heartbeat = ":\n\n",
          .headers = {{"X-Accel-Buffering", "no"}}};
}

Response attachment(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  const std::string encoded = percent_encoded(name);
  std::string disposition = "attachment; filename=\"" + encoded + "\"";
  if (encoded != name) disposition += "; filename*=UTF-8''" + encoded;
  return {.content_type = "application/octet-stream",
          .headers = {{"Content-Disposition", disposition}, {"Content-Security-Policy", "sandbox"}}};
}

Response current_refusal() {
  try {
    throw;
  } catch (const HttpError& error) {
    return error_response(error.status, error.what());
  } catch (const ServiceError& error) {
    return error_response(status_of(error.kind), error.what(), error.validation);
  } catch (const InputError& error) {
    return error_response(400, error.what());
  } catch (const BadJob& error) {
    return error_response(400, fmt::to_string(fmt::join(error.lines, "\n")));
  } catch (const std::exception& error) {
    if (is_out_of_room(error)) return error_response(status_of(kDiskFull), kDiskFullMessage);
    return error_response(500, std::string("the server failed: ") + error.what());
  }
}

std::string header_lines(const Response& response) {
  std::string lines = "Content-Type: " + response.content_type + "\r\n" + kCommonHeaders;
  for (const auto& [name, value] : response.headers) lines.append(name).append(": ").append(value).append("\r\n");
  return lines;
}

}  // namespace ldpm
