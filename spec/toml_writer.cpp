#include "spec/toml_writer.h"

#include <fmt/format.h>

#include <cmath>

#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

// 64-bit integers do not fit the double of Entry::number.
std::string long_integer(const Entry& entry) {
  const auto& [owner, field, index] = entry;
  const pb::Reflection& reflection = *owner.GetReflection();
  if (field.cpp_type() == pb::FieldDescriptor::CPPTYPE_INT64) {
    return std::to_string(index < 0 ? reflection.GetInt64(owner, &field)
                                    : reflection.GetRepeatedInt64(owner, &field, index));
  }
  return std::to_string(index < 0 ? reflection.GetUInt64(owner, &field)
                                  : reflection.GetRepeatedUInt64(owner, &field, index));
}

std::string toml_value(const Entry& entry, std::string_view upload_prefix) {
  switch (entry.field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_STRING: {
      const bool is_upload = rule_of(entry.field).upload() != v1::Rule::UPLOAD_UNSPECIFIED;
      return toml_string(std::string(is_upload ? upload_prefix : "") + entry.text());
    }
    case pb::FieldDescriptor::CPPTYPE_ENUM: {
      const auto* value = entry.field.enum_type()->FindValueByNumber(static_cast<int>(entry.number()));
      return value != nullptr ? toml_string(enum_word(*value)) : fmt::to_string(entry.number());
    }
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      return entry.number() != 0 ? "true" : "false";
    case pb::FieldDescriptor::CPPTYPE_INT64:
    case pb::FieldDescriptor::CPPTYPE_UINT64:
      return long_integer(entry);
    default:
      // fmt writes the shortest digits that read back exactly; only "-0" would lose its sign as a TOML integer.
      return entry.number() == 0 && std::signbit(entry.number()) ? "-0.0" : fmt::to_string(entry.number());
  }
}

std::string toml_list(const std::vector<std::string>& values, std::size_t group) {
  if (group == 0 || values.size() % group != 0) return fmt::format("[{}]", fmt::join(values, ", "));
  std::vector<std::string> groups;
  for (auto first = values.begin(); first != values.end(); first += group)
    groups.push_back(toml_list({first, first + group}, 0));
  return toml_list(groups, 0);
}

void write_table(const pb::Message& message, const std::string& table, std::string_view upload_prefix,
                 std::string& text) {
  std::string subtables;
  for (const pb::FieldDescriptor* field : fields_of(*message.GetDescriptor())) {
    std::vector<std::string> values;
    for (const Entry& entry : entries_of(message, *field)) {
      if (field->message_type() == nullptr) {
        values.push_back(toml_value(entry, upload_prefix));
        continue;
      }
      const std::string key = child_key(table, field->name());
      subtables += field->is_repeated() ? "\n[[" + key + "]]\n" : "\n[" + key + "]\n";
      write_table(entry.message(), key, upload_prefix, subtables);
    }
    if (values.empty()) continue;
    const std::string& unit = rule_of(*field).unit();
    text += std::string(field->name()) + " = " +
            (field->is_repeated() ? toml_list(values, rule_of(*field).group()) : values[0]);
    text += unit.empty() ? "\n" : "  # " + unit + "\n";
  }
  text += subtables;
}

}  // namespace

std::string toml_string(std::string_view text) {
  std::string escaped = "\"";
  for (const unsigned char byte : text) {
    if (byte < 0x20 || byte == 0x7F) {
      escaped += fmt::format("\\u{:04X}", byte);
    } else {
      if (byte == '"' || byte == '\\') escaped += '\\';
      escaped += static_cast<char>(byte);
    }
  }
  return escaped + '"';
}

std::string to_toml(const pb::Message& message, std::string_view upload_prefix) {
  std::string text;
  write_table(message, "", upload_prefix, text);
  return text;
}

}  // namespace ldpm
