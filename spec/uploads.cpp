#include "spec/uploads.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxNameBytes = 1024;
constexpr std::size_t kMaxPartBytes = 250;  // Leaves room for ".part" within the file system's 255.
constexpr int kMaxParts = 8;

void rename_in(pb::Message& message, const std::string& table,
               const std::function<std::string(const Upload&)>& rename) {
  const pb::Reflection& reflection = *message.GetReflection();
  for (const pb::FieldDescriptor* field : fields_of(*message.GetDescriptor())) {
    const v1::Rule& rule = rule_of(*field);
    for (const Entry& entry : entries_of(message, *field)) {
      if (field->message_type() != nullptr) {
        rename_in(entry.index < 0 ? *reflection.MutableMessage(&message, field)
                                  : *reflection.MutableRepeatedMessage(&message, field, entry.index),
                  entry.key(table), rename);
      } else if (rule.upload() != v1::Rule::UPLOAD_UNSPECIFIED) {
        const std::string name = rename({.key = entry.key(table),
                                         .name = entry.text(),
                                         .is_folder = rule.upload() == v1::Rule::UPLOAD_FOLDER,
                                         .suffixes = {rule.suffix().begin(), rule.suffix().end()}});
        entry.index < 0 ? reflection.SetString(&message, field, name)
                        : reflection.SetRepeatedString(&message, field, entry.index, name);
      }
    }
  }
}

}  // namespace

bool is_safe_file_name(std::string_view name) {
  const auto is_forbidden = [](unsigned char byte) { return byte < 0x20 || byte == 0x7F || byte == '\\'; };
  if (name.size() > kMaxNameBytes || std::ranges::any_of(name, is_forbidden)) return false;
  if (!is_utf8(name)) return false;
  for (int parts = 0; parts < kMaxParts; ++parts) {
    const std::string_view part = name.substr(0, name.find('/'));
    if (part.empty() || part == "." || part == ".." || part.size() > kMaxPartBytes) return false;
    if (part.size() == name.size()) return true;
    name.remove_prefix(part.size() + 1);
  }
  return false;
}

bool Upload::wants(std::string_view file_name) const {
  const std::string lower = lower_case(file_name);
  return suffixes.empty() ||
         std::ranges::any_of(suffixes, [&](const std::string& suffix) { return lower.ends_with(lower_case(suffix)); });
}

std::vector<Upload> uploads_of(const v1::JobSpec& spec) {
  std::vector<Upload> uploads;
  v1::JobSpec copy = spec;
  rename_uploads(copy, [&](const Upload& upload) { return uploads.emplace_back(upload).name; });
  return uploads;
}

void rename_uploads(pb::Message& spec, const std::function<std::string(const Upload&)>& rename) {
  rename_in(spec, "", rename);
}

}  // namespace ldpm
