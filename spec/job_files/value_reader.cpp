#include "spec/job_files/value_reader.h"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "common/text.h"
#include "spec/job_files/units.h"

namespace ldpm {
namespace {

using enum TomlValue::Kind;

[[noreturn]] void refuse(std::string_view wanted, const TomlValue& value, std::string_view remedy = "") {
  throw std::invalid_argument(fmt::format("must be {}, not {}{}", wanted, shown(value), remedy));
}

double read_real(const TomlValue& value, const pb::FieldDescriptor& field) {
  const std::string& unit = rule_of(field).unit();
  if (value.kind == kReal) return value.real;
  if (value.kind == kInteger) return static_cast<double>(value.integer);
  if (value.kind == kText && field.containing_type()->name() == "Mix" && unit == "mm") {
    return field.name() == "sieve_sizes" ? read_sieve_opening(value.text) : read_grain_size(value.text);
  }
  if (value.kind == kText) return read_quantity(value.text, unit);
  refuse(unit.empty() ? "a number" : "a number in " + unit, value);
}

template <typename Integer>
Integer read_integer(const TomlValue& value, const v1::Rule& rule) {
  std::optional<std::int64_t> whole;
  const std::optional<double> real = value.kind == kReal ? value.real : parse_number(trimmed(value.text));
  if (value.kind == kInteger) {
    whole = value.integer;
  } else if (real && *real == std::round(*real) && std::abs(*real) <= 0x1p53) {
    whole = static_cast<std::int64_t>(*real);
  }
  if (whole && std::in_range<Integer>(*whole)) return static_cast<Integer>(*whole);
  using Limits = std::numeric_limits<Integer>;
  refuse(fmt::format("a whole number from {} to {}", rule.has_min() ? static_cast<Integer>(rule.min()) : Limits::min(),
                     rule.has_max() ? static_cast<Integer>(rule.max()) : Limits::max()),
         value);
}

bool read_boolean(const TomlValue& value) {
  if (value.kind == kBoolean) return value.integer != 0;
  const std::string word = normal_key(value.text);
  if (word != "true" && word != "false") refuse("true or false", value);
  return word == "true";
}

std::string read_text(const TomlValue& value, const pb::FieldDescriptor& field) {
  if (value.kind == kInteger && field.name().ends_with("_column")) return std::to_string(value.integer);
  if (value.kind != kText && !value.from_command_line) refuse("text in quotes", value);
  return value.text;
}

int read_enum(const TomlValue& value, const pb::EnumDescriptor& type) {
  std::vector<std::string> words;
  for (int i = 1; i < type.value_count(); ++i) {
    words.push_back(enum_word(*type.value(i)));
    if (normal_key(words.back()) == normal_key(value.text)) return type.value(i)->number();
  }
  const std::optional<std::string> nearest = nearest_word(value.text, words);
  refuse(enum_choices(type), value, nearest ? "; did you mean " + *nearest + "?" : "");
}

}  // namespace

#define LDPM_PUT(Type, content)                                                        \
  (field.is_repeated() ? message.GetReflection()->Add##Type(&message, &field, content) \
                       : message.GetReflection()->Set##Type(&message, &field, content))

void read_value(const TomlValue& value, const pb::FieldDescriptor& field, pb::Message& message) {
  const v1::Rule& rule = rule_of(field);
  switch (field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_INT32:
      return LDPM_PUT(Int32, read_integer<std::int32_t>(value, rule));
    case pb::FieldDescriptor::CPPTYPE_INT64:
      return LDPM_PUT(Int64, read_integer<std::int64_t>(value, rule));
    case pb::FieldDescriptor::CPPTYPE_UINT32:
      return LDPM_PUT(UInt32, read_integer<std::uint32_t>(value, rule));
    case pb::FieldDescriptor::CPPTYPE_UINT64:
      return LDPM_PUT(UInt64, read_integer<std::uint64_t>(value, rule));
    case pb::FieldDescriptor::CPPTYPE_FLOAT:
      return LDPM_PUT(Float, static_cast<float>(read_real(value, field)));
    case pb::FieldDescriptor::CPPTYPE_DOUBLE:
      return LDPM_PUT(Double, read_real(value, field));
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      return LDPM_PUT(Bool, read_boolean(value));
    case pb::FieldDescriptor::CPPTYPE_ENUM:
      return LDPM_PUT(EnumValue, read_enum(value, *field.enum_type()));
    default:
      return LDPM_PUT(String, read_text(value, field));
  }
}

#undef LDPM_PUT

std::string shown(const TomlValue& value) {
  switch (value.kind) {
    case kTable:
      return "a table";
    case kList:
      return "a list";
    case kText:
      return fmt::format("\"{:.60}\"", value.text);
    case kInteger:
      return std::to_string(value.integer);
    case kReal:
      return fmt::to_string(value.real);
    case kBoolean:
      return value.integer != 0 ? "true" : "false";
    default:
      return "a date or time";
  }
}

}  // namespace ldpm
