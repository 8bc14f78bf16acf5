#include "server/gateway/routes/json_input.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "common/text.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/routes/job_text.h"
#include "spec/schema.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

using Json = nlohmann::json;
using enum TomlValue::Kind;

constexpr int kMaxDepth = 32;
constexpr int kMaxValues = 100'000;
constexpr double kLargestExactInteger = 0x1p53;

Json parse_object(const std::string& body) {
  int values = 0;
  const auto limit = [&](int depth, Json::parse_event_t, Json&) {
    if (depth > kMaxDepth) throw HttpError(400, fmt::format("the JSON is nested more than {} deep", kMaxDepth));
    if (++values > kMaxValues) throw HttpError(400, fmt::format("the JSON has more than {} parts", kMaxValues));
    return true;
  };
  try {
    Json json = Json::parse(body, limit);
    if (!json.is_object()) throw HttpError(400, "the body must be a JSON object");
    return json;
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw HttpError(400, "the body is not JSON:" + std::string(cause.substr(cause.find(']') + 1, 200)));
  }
}

TomlValue from_number(double number) {
  const bool is_whole = number == std::trunc(number) && std::abs(number) <= kLargestExactInteger;
  if (is_whole) return {.kind = kInteger, .integer = static_cast<std::int64_t>(number)};
  return {.kind = kReal, .real = number};
}

// JSON writes an enum by its full name, and may put a number in quotes.
TomlValue from_text(const std::string& text, const pb::FieldDescriptor* field) {
  if (field != nullptr && field->enum_type() != nullptr) {
    if (const auto* value = field->enum_type()->FindValueByName(text))
      return {.kind = kText, .text = enum_word(*value)};
  }
  const bool wants_text = field == nullptr || field->cpp_type() == pb::FieldDescriptor::CPPTYPE_STRING;
  if (const auto number = parse_number(trimmed(text)); number && !wants_text) return from_number(*number);
  return {.kind = kText, .text = text};
}

// The job-file reader then does the rest, so that both forms get the same units and messages. `field` and `type` are
// null where the schema has no such key.
TomlValue as_toml(const Json& json, const pb::FieldDescriptor* field, const pb::Descriptor* type) {
  if (json.is_string()) return from_text(json.get<std::string>(), field);
  if (json.is_number()) return from_number(json.get<double>());
  if (json.is_boolean()) return {.kind = kBoolean, .integer = json.get<bool>() ? 1 : 0};
  if (json.is_null()) return {.kind = kText};
  TomlValue value{.kind = json.is_array() ? kList : kTable};
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (json.is_array()) {
      value.items.push_back(as_toml(*item, field, type));
    } else if (!item->is_null()) {
      const pb::FieldDescriptor* child = type != nullptr ? type->FindFieldByName(item.key()) : nullptr;
      value.items.push_back(as_toml(*item, child, child != nullptr ? child->message_type() : nullptr));
      value.items.back().key = item.key();
    }
  }
  return value;
}

Response both_forms(const JobText& job, const std::string& toml) {
  std::vector<std::string> problems;
  for (const v1::Problem& problem : job.verdict().problems()) problems.push_back(to_json(problem));
  return json_response(fmt::format(R"({{"toml":{},"spec":{},"problems":[{}]}})", json_string(toml), to_json(job.spec()),
                                   fmt::join(problems, ",")));
}

}  // namespace

std::string token_of(const std::string& body) {
  Json json = parse_object(body);
  if (!json["token"].is_string()) throw HttpError(400, R"(the body must be {"token": "TOKEN"})");
  return json["token"].get<std::string>();
}

Response convert_job(const std::string& body) {
  Json json = parse_object(body);
  if (json["toml"].is_string() == json["spec"].is_object()) {
    throw HttpError(400, R"(the body must be either {"toml": "TEXT"} or {"spec": {...}})");
  }
  if (json["toml"].is_string()) {
    const auto toml = json["toml"].get<std::string>();
    return both_forms(JobText(toml), toml);
  }
  const JobText job(as_toml(json["spec"], nullptr, v1::JobSpec::descriptor()));
  return both_forms(job, to_toml(job.spec(), ""));
}

}  // namespace ldpm
