#include "spec/schema.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {

const v1::Rule& rule_of(const pb::FieldDescriptor& field) { return field.options().GetExtension(v1::rule); }

std::vector<const pb::FieldDescriptor*> fields_of(const pb::Descriptor& type) {
  std::vector<const pb::FieldDescriptor*> fields;
  for (int i = 0; i < type.field_count(); ++i) fields.push_back(type.field(i));
  return fields;
}

std::string enum_word(const pb::EnumValueDescriptor& value) {
  // The first value, PREFIX_UNSPECIFIED, gives the prefix.
  const std::string_view first = value.type()->value(0)->name();
  const std::string prefix(first.substr(0, first.rfind('_') + 1));
  std::string word = lower_case(value.name().substr(value.name().starts_with(prefix) ? prefix.size() : 0));
  std::ranges::replace(word, '_', '-');
  return word;
}

std::string enum_choices(const pb::EnumDescriptor& type) {
  std::string choices;
  for (int i = 1; i < type.value_count(); ++i) {
    if (i > 1) choices += i + 1 < type.value_count() ? ", " : " or ";
    choices += enum_word(*type.value(i));
  }
  return choices;
}

std::string child_key(std::string_view table, std::string_view name) {
  return std::string(table).append(table.empty() ? "" : ".").append(name);
}

std::string Entry::key(std::string_view table) const {
  return child_key(table, field.name()) + (index < 0 ? "" : "[" + std::to_string(index) + "]");
}

#define LDPM_GET(Type)                                         \
  (index < 0 ? owner.GetReflection()->Get##Type(owner, &field) \
             : owner.GetReflection()->GetRepeated##Type(owner, &field, index))

double Entry::number() const {
  switch (field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_INT32:
      return LDPM_GET(Int32);
    case pb::FieldDescriptor::CPPTYPE_INT64:
      return static_cast<double>(LDPM_GET(Int64));
    case pb::FieldDescriptor::CPPTYPE_UINT32:
      return LDPM_GET(UInt32);
    case pb::FieldDescriptor::CPPTYPE_UINT64:
      return static_cast<double>(LDPM_GET(UInt64));
    case pb::FieldDescriptor::CPPTYPE_FLOAT:
      return LDPM_GET(Float);
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      return LDPM_GET(Bool);
    case pb::FieldDescriptor::CPPTYPE_ENUM:
      return LDPM_GET(EnumValue);
    default:
      return LDPM_GET(Double);
  }
}

std::string Entry::text() const { return LDPM_GET(String); }

const pb::Message& Entry::message() const { return LDPM_GET(Message); }

#undef LDPM_GET

std::vector<Entry> entries_of(const pb::Message& message, const pb::FieldDescriptor& field) {
  const pb::Reflection& reflection = *message.GetReflection();
  std::vector<Entry> entries;
  if (field.is_repeated()) {
    for (int i = 0; i < reflection.FieldSize(message, &field); ++i) entries.push_back({message, field, i});
  } else if (reflection.HasField(message, &field)) {
    entries.push_back({message, field, -1});
  }
  return entries;
}

}  // namespace ldpm
