#include "spec/job_files/table_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "common/text.h"
#include "spec/job_files/value_reader.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

using enum TomlValue::Kind;

constexpr std::size_t kMaxProblems = 50;
constexpr int kMaxSearchDepth = 4;

std::string parent_key(const std::string& key) {
  const std::size_t end = key.find_last_of(".[");
  return end == std::string::npos ? "" : key.substr(0, end);
}

// Maps the name of each field, at any depth, to the whole keys that end in it.
void collect_keys(const pb::Descriptor& type, const std::string& table, int depth,
                  std::map<std::string, std::vector<std::string>>& keys) {
  for (const pb::FieldDescriptor* field : fields_of(type)) {
    const std::string key = child_key(table, field->name());
    keys[std::string(field->name())].push_back(key);
    if (field->message_type() != nullptr && depth > 1) collect_keys(*field->message_type(), key, depth - 1, keys);
  }
}

std::string home_of(const std::vector<std::string>& keys) {
  std::vector<std::string> homes;
  for (const std::string& key : keys) {
    homes.push_back(parent_key(key).empty() ? "at the top, before the first table" : "in [" + parent_key(key) + "]");
  }
  return fmt::to_string(fmt::join(homes, " or "));
}

}  // namespace

v1::Problem TableReader::Fault::problem() const { return problem_at(key, message, is_missing); }

TableReader::TableReader(const TomlValue& root, pb::Message& message) : root_type_(message.GetDescriptor()) {
  places_[""] = root.place;
  read_table(root, "", message);
}

void TableReader::report(const v1::Problem& problem) {
  for (std::string key = problem.field(); !key.empty(); key = parent_key(key)) {
    if (faulty_keys_.contains(key)) return;
  }
  refuse(place_of(problem.field()), problem.field(), problem.message(), problem.code() == v1::Problem::CODE_MISSING);
}

const TomlPlace& TableReader::place_of(std::string key) const {
  while (!places_.contains(key)) key = parent_key(key);
  return places_.at(key);
}

void TableReader::read_table(const TomlValue& table, const std::string& key, pb::Message& message) {
  for (const TomlValue& item : table.items) {
    if (problems_.size() > kMaxProblems) return;
    const pb::FieldDescriptor* field = message.GetDescriptor()->FindFieldByName(normal_key(item.key));
    if (field == nullptr) {
      refuse_unknown(item, key, *message.GetDescriptor());
      continue;
    }
    const std::string item_key = child_key(key, field->name());
    if (const auto [first, is_new] = places_.emplace(item_key, item.place); is_new) {
      read_field(item, item_key, *field, message);
    } else {
      refuse(item.place, item_key, "is also given at " + first->second.text + "; keep one of them");
    }
  }
}

void TableReader::read_field(const TomlValue& value, const std::string& key, const pb::FieldDescriptor& field,
                             pb::Message& message) {
  if (!field.is_repeated()) return read_entry(value, key, field, message);
  const bool of_tables = field.message_type() != nullptr;
  const bool is_lone_name = field.cpp_type() == pb::FieldDescriptor::CPPTYPE_STRING && value.kind != kList;
  if (is_lone_name) return read_entry(value, key + "[0]", field, message);
  if (value.kind != kList) {
    return refuse(value.place, key,
                  of_tables
                      ? "must be a list of tables; start each with [[" + key + "]]"
                      : fmt::format("must be a list in [brackets], not {} ({})", shown(value), rule_of(field).help()));
  }
  const std::size_t known_problems = problems_.size();
  std::size_t count = 0;
  const auto read_next = [&](const TomlValue& item) {
    const std::string entry_key = fmt::format("{}[{}]", key, count++);
    places_[entry_key] = item.place;
    read_entry(item, entry_key, field, message);
  };
  const std::size_t group = rule_of(field).group();
  for (const TomlValue& item : value.items) {
    if (group == 0 || item.kind != kList) {
      read_next(item);
    } else if (item.items.size() == group && count % group == 0) {
      std::ranges::for_each(item.items, read_next);
    } else {
      refuse(item.place, key,
             fmt::format("must have {} numbers in each pair of brackets ({})", group, rule_of(field).help()));
    }
  }
  // A value that was dropped has shifted the rest, so later checks would mislead.
  if (!of_tables && problems_.size() > known_problems) faulty_keys_.insert(key);
}

void TableReader::read_entry(const TomlValue& value, const std::string& key, const pb::FieldDescriptor& field,
                             pb::Message& message) {
  if (field.message_type() != nullptr) {
    const pb::Reflection& reflection = *message.GetReflection();
    pb::Message* child =
        field.is_repeated() ? reflection.AddMessage(&message, &field) : reflection.MutableMessage(&message, &field);
    if (value.kind == kTable) return read_table(value, key, *child);
    if (const auto* only = field.message_type()->FindFieldByName(rule_of(field).shorthand()))
      return read_entry(value, key, *only, *child);
    return refuse(value.place, key,
                  fmt::format("must be a table, not {}; write its keys under a line [{}]", shown(value), key));
  }
  try {
    read_value(value, field, message);
  } catch (const std::invalid_argument& error) {
    refuse(value.place, key, error.what());
  }
}

void TableReader::refuse_unknown(const TomlValue& value, const std::string& table, const pb::Descriptor& type) {
  std::map<std::string, std::vector<std::string>> keys;
  collect_keys(*root_type_, "", kMaxSearchDepth, keys);
  std::vector<std::string> names_here;
  std::vector<std::string> all_names;
  for (const pb::FieldDescriptor* field : fields_of(type)) names_here.emplace_back(field->name());
  for (const auto& entry : keys) all_names.push_back(entry.first);

  const std::string typed = normal_key(value.key);
  std::string message = fmt::format("is not a key; use one of {}", fmt::join(names_here, ", "));
  if (table == "material" &&
      (typed == "compressive_strength" || typed == "cube_strength" || typed == "fck" || typed == "fc")) {
    message =
        "is not a key, since the strength is a result of the model. Give compressive_strength under [datasheet], or a "
        "preset for a strength class, such as \"C30/37\"";
  } else if (keys.contains(typed)) {
    message = "is not a key here; it belongs " + home_of(keys[typed]);
  } else if (const auto here = nearest_word(typed, names_here)) {
    message = "is not a key; did you mean " + *here + "?";
    if (!places_.contains(child_key(table, *here))) faulty_keys_.insert(child_key(table, *here));
  } else if (const auto elsewhere = nearest_word(typed, all_names)) {
    message = fmt::format("is not a key; did you mean {}, {}?", *elsewhere, home_of(keys[*elsewhere]));
  }
  refuse(value.place, child_key(table, fmt::format("{:.60}", value.key)), message);
}

void TableReader::refuse(const TomlPlace& place, const std::string& key, const std::string& message, bool is_missing) {
  faulty_keys_.insert(key);
  if (problems_.size() < kMaxProblems) {
    problems_.push_back(place.text + ": " + key + (key.empty() ? "" : " ") + message);
    faults_.push_back({place, key, message, is_missing});
  } else if (problems_.size() == kMaxProblems) {
    problems_.push_back(places_.at("").text + ": there are more problems; mend these first");
  }
}

}  // namespace ldpm
