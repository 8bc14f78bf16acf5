#include "spec/schema_check.h"

#include <fmt/format.h>

#include <cmath>

#include "spec/problems.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxProblems = 100;
// For lists and strings whose rule states no limit.
constexpr std::size_t kDefaultMaxCount = 100000;

std::size_t max_count(const v1::Rule& rule) { return rule.max_count() > 0 ? rule.max_count() : kDefaultMaxCount; }

// Each of the *_fault functions returns "" if all is well.
std::string number_fault(double value, const v1::Rule& rule) {
  if (!std::isfinite(value)) return fmt::format("must be a finite number, not {}", value);
  if (!(rule.has_min() && value < rule.min()) && !(rule.has_above() && value <= rule.above()) &&
      !(rule.has_max() && value > rule.max()) && !(rule.has_below() && value >= rule.below())) {
    return "";
  }
  std::vector<std::string> bounds;
  if (rule.has_min()) bounds.push_back(fmt::format("at least {}", rule.min()));
  if (rule.has_above()) bounds.push_back(fmt::format("above {}", rule.above()));
  if (rule.has_max()) bounds.push_back(fmt::format("at most {}", rule.max()));
  if (rule.has_below()) bounds.push_back(fmt::format("below {}", rule.below()));
  const std::string unit = rule.unit().empty() ? "" : " " + rule.unit();
  return fmt::format("must be {}{}, not {}{}", fmt::join(bounds, " and "), unit, value, unit);
}

std::string text_fault(const std::string& text, const v1::Rule& rule, bool in_list) {
  const std::size_t limit = in_list ? kDefaultMaxCount : max_count(rule);
  if (text.size() > limit) return fmt::format("is {} bytes long; shorten it to {} or fewer", text.size(), limit);
  if (text.find('\0') != std::string::npos) return "holds a zero byte; remove it";
  if (rule.upload() != v1::Rule::UPLOAD_UNSPECIFIED && !is_safe_file_name(text)) {
    return "must be the name of an upload: a relative path with no \"..\", backslash or control character";
  }
  return "";
}

std::string value_fault(const Entry& entry) {
  const v1::Rule& rule = rule_of(entry.field);
  if (entry.field.cpp_type() == pb::FieldDescriptor::CPPTYPE_STRING) {
    return text_fault(entry.text(), rule, entry.index >= 0);
  }
  if (const pb::EnumDescriptor* type = entry.field.enum_type()) {
    const int number = static_cast<int>(entry.number());
    if (number != 0 && type->FindValueByNumber(number) != nullptr) return "";
    return fmt::format("must be {}, not the value {}", enum_choices(*type), number);
  }
  return number_fault(entry.number(), rule);
}

std::string count_fault(const pb::FieldDescriptor& field, std::size_t count) {
  const v1::Rule& rule = rule_of(field);
  if (count == 0) {
    if (!rule.required()) return "";
    if (field.enum_type() != nullptr) return "is missing; set it to " + enum_choices(*field.enum_type());
    return fmt::format("is missing; add this {} ({})", field.message_type() != nullptr ? "table" : "key", rule.help());
  }
  if (rule.count() > 0 && count != rule.count()) {
    return fmt::format("must have {} entries, not {} ({})", rule.count(), count, rule.help());
  }
  if (rule.group() > 0 && count % rule.group() != 0)
    return fmt::format("must have a multiple of {} entries, not {} ({})", rule.group(), count, rule.help());
  if (count > max_count(rule)) return fmt::format("may have at most {} entries, not {}", max_count(rule), count);
  return "";
}

void check_table(const pb::Message& message, const std::string& table, std::vector<v1::Problem>& problems) {
  const auto report = [&](const std::string& key, const std::string& fault, bool is_missing = false) {
    if (!fault.empty() && problems.size() < kMaxProblems) problems.push_back(problem_at(key, fault, is_missing));
  };
  const pb::UnknownFieldSet& unknown = message.GetReflection()->GetUnknownFields(message);
  if (!unknown.empty()) {
    report(table,
           fmt::format("{}has a field (number {}) that this version does not know; remove it or upgrade the server",
                       table.empty() ? "the job " : "", unknown.field(0).number()));
  }
  for (const pb::FieldDescriptor* field : fields_of(*message.GetDescriptor())) {
    const std::vector<Entry> entries = entries_of(message, *field);
    report(child_key(table, field->name()), count_fault(*field, entries.size()), entries.empty());
    for (const Entry& entry : entries) {
      if (problems.size() >= kMaxProblems) return;
      if (field->message_type() != nullptr) {
        check_table(entry.message(), entry.key(table), problems);
      } else {
        report(entry.key(table), value_fault(entry));
      }
    }
  }
}

}  // namespace

std::vector<v1::Problem> check_schema(const pb::Message& message) {
  std::vector<v1::Problem> problems;
  check_table(message, "", problems);
  return problems;
}

}  // namespace ldpm
