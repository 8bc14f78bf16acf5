#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ldpm/v1/rule.pb.h"

// How the schema reads in a job file.
namespace ldpm {

namespace pb = google::protobuf;

const v1::Rule& rule_of(const pb::FieldDescriptor& field);

// In the order of their declaration.
std::vector<const pb::FieldDescriptor*> fields_of(const pb::Descriptor& type);

// "uniaxial-strain" for KIND_UNIAXIAL_STRAIN.
std::string enum_word(const pb::EnumValueDescriptor& value);

// "box, cylinder or imported".
std::string enum_choices(const pb::EnumDescriptor& type);

// "test" and "kind" give "test.kind"; the job itself is the table "".
std::string child_key(std::string_view table, std::string_view name);

// One value that a message holds: a whole field, or one entry of a list.
struct Entry {
  const pb::Message& owner;
  const pb::FieldDescriptor& field;
  int index;  // -1 unless the field is a list.

  // "specimen.size[2]" in the table "specimen".
  std::string key(std::string_view table) const;
  // Of a numeric, boolean or enum field.
  double number() const;
  std::string text() const;
  const pb::Message& message() const;
};

// Empty if the field is not set.
std::vector<Entry> entries_of(const pb::Message& message, const pb::FieldDescriptor& field);

}  // namespace ldpm
