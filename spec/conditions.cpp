#include "spec/conditions.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

// The word of a choice, "given" for any other value, and "" if the key is left out.
std::string word_at(const pb::Message& table, const std::string& key) {
  const std::size_t dot = key.find('.');
  const pb::FieldDescriptor& field = *table.GetDescriptor()->FindFieldByName(key.substr(0, dot));
  if (dot != std::string::npos) return word_at(table.GetReflection()->GetMessage(table, &field), key.substr(dot + 1));
  if (entries_of(table, field).empty()) return "";
  return field.enum_type() != nullptr ? enum_word(*table.GetReflection()->GetEnum(table, &field)) : "given";
}

// Empty if the field of `table`, which is at `path`, applies.
std::string objection(const v1::JobSpec& job, const pb::Message& table, const std::string& path,
                      const pb::FieldDescriptor& field) {
  for (const v1::Rule::Condition& condition : rule_of(field).only_if()) {
    const bool is_of_job = condition.key().find('.') != std::string::npos;
    const std::string word = word_at(is_of_job ? job : table, condition.key());
    const auto lists = [&](const auto& words) { return std::find(words.begin(), words.end(), word) != words.end(); };
    if ((condition.is().empty() || lists(condition.is())) && !lists(condition.is_not())) continue;
    const std::string key = child_key(is_of_job ? "" : path, condition.key());
    if (word == "given") return fmt::format("does not apply beside {}; remove it", key);
    const std::string wanted = fmt::format(R"("{}")", fmt::join(condition.is(), R"(" or ")"));
    const bool wants = !condition.is().empty();
    if (word.empty()) return fmt::format("needs {}{}; give that, or remove it", key, wants ? " = " + wanted : "");
    return fmt::format(R"(does not apply to {} = "{}"{}; remove it)", key, word, wants ? ", only to " + wanted : "");
  }
  return "";
}

void refuse_in(const v1::JobSpec& job, const pb::Message& table, const std::string& path,
               const std::string& inherited) {
  for (const pb::FieldDescriptor* field : fields_of(*table.GetDescriptor())) {
    const std::vector<Entry> entries = entries_of(table, *field);
    const std::string key = child_key(path, field->name());
    // `ldpm mesh` takes any job's file, whatever is wrong with its loading.
    if (entries.empty() || (job.output().mesh_only() && (key == "test" || key == "solver"))) continue;
    const std::string fault = inherited.empty() ? objection(job, table, path, *field) : inherited;
    const bool is_table = field->message_type() != nullptr;
    // A bare heading such as [mix] does no harm, so the job's own tables are refused at their first key.
    if (!fault.empty() && !(is_table && path.empty())) throw InputError::at_key(key, fault);
    if (!is_table) continue;
    for (const Entry& entry : entries) refuse_in(job, entry.message(), entry.key(path), fault);
  }
}

void drop_in(const v1::JobSpec& job, pb::Message& table) {
  const pb::Reflection& reflection = *table.GetReflection();
  for (const pb::FieldDescriptor* field : fields_of(*table.GetDescriptor())) {
    if (!objection(job, table, "", *field).empty()) reflection.ClearField(&table, field);
    if (field->message_type() != nullptr && !field->is_repeated() && reflection.HasField(table, field))
      drop_in(job, *reflection.MutableMessage(&table, field));
  }
}

}  // namespace

void refuse_inapplicable_keys(const v1::JobSpec& job) { refuse_in(job, job, "", ""); }

void drop_inapplicable_keys(v1::JobSpec& job) { drop_in(job, job); }

}  // namespace ldpm
