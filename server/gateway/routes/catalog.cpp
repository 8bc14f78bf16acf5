#include "server/gateway/routes/catalog.h"

#include <fmt/format.h>

#include <set>

#include "common/files.h"
#include "common/text.h"
#include "ldpm/v1/fit.pb.h"
#include "server/gateway/http/responses.h"
#include "spec/job_files/examples.h"
#include "spec/job_files/presets.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

std::string name_of(const pb::Descriptor& type) {
  return std::string(type.full_name().substr(type.file()->package().size() + 1));
}

const char* type_of(const pb::FieldDescriptor& field) {
  switch (field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_DOUBLE:
    case pb::FieldDescriptor::CPPTYPE_FLOAT:
      return "number";
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      return "bool";
    case pb::FieldDescriptor::CPPTYPE_STRING:
      return "string";
    case pb::FieldDescriptor::CPPTYPE_ENUM:
      return "enum";
    case pb::FieldDescriptor::CPPTYPE_MESSAGE:
      return "message";
    default:
      return "integer";
  }
}

std::string describe_field(const pb::FieldDescriptor& field) {
  std::string json = fmt::format(R"({{"name":"{}","type":"{}")", field.name(), type_of(field));
  if (field.is_repeated()) json += R"(,"repeated":true)";
  if (field.message_type() != nullptr) json += fmt::format(R"(,"message":"{}")", name_of(*field.message_type()));
  if (const pb::EnumDescriptor* type = field.enum_type()) {
    std::vector<std::string> choices;
    for (int i = 1; i < type->value_count(); ++i) {
      const pb::EnumValueDescriptor& value = *type->value(i);
      choices.push_back(fmt::format(R"({{"word":"{}","value":"{}"}})", enum_word(value), value.name()));
    }
    json += fmt::format(R"(,"choices":[{}])", fmt::join(choices, ","));
  }
  const std::string rule = to_json(rule_of(field));
  return json + (rule == "{}" ? "" : ",") + rule.substr(1);
}

void describe_message(const pb::Descriptor& type, std::set<const pb::Descriptor*>& seen,
                      std::vector<std::string>& messages) {
  if (!seen.insert(&type).second) return;
  std::vector<std::string> fields;
  for (const pb::FieldDescriptor* field : fields_of(type)) {
    fields.push_back(describe_field(*field));
    if (field->message_type() != nullptr) describe_message(*field->message_type(), seen, messages);
  }
  messages.push_back(fmt::format(R"("{}":[{}])", name_of(type), fmt::join(fields, ",")));
}

}  // namespace

Response describe_schema(const v1::ConcreteList& saved, const std::string& user) {
  std::set<const pb::Descriptor*> seen;
  std::vector<std::string> messages;
  describe_message(*v1::FitSpec::descriptor(), seen, messages);
  const auto word_for = [](int law) { return enum_word(*v1::Material::Law_descriptor()->FindValueByNumber(law)); };
  std::vector<std::string> names;
  std::vector<std::string> laws;
  for (const v1::JobSpec& preset : presets()) {
    names.push_back(fmt::format(R"("{}")", preset.preset()));
    laws.push_back(fmt::format(R"("{}":"{}")", preset.preset(), word_for(preset.material().law())));
  }
  for (const v1::Concrete& concrete : saved.concretes()) {
    names.push_back(
        json_string(lower_case(concrete.owner() == user ? concrete.name() : concrete.owner() + "/" + concrete.name())));
    const v1::JobSpec* base = find_preset(concrete.keys().preset());
    const int law = std::max<int>(concrete.keys().material().law(),
                                  base != nullptr ? base->material().law() : v1::Material::LAW_CONCRETE);
    if (v1::Material::Law_IsValid(law)) laws.push_back(fmt::format(R"({}:"{}")", names.back(), word_for(law)));
  }
  return json_response(fmt::format(
      R"({{"root":"JobSpec","messages":{{{}}},"presets":[{}],"preset_laws":{{{}}},"default_law":"{}"}})",
      fmt::join(messages, ","), fmt::join(names, ","), fmt::join(laws, ","), word_for(v1::Material::LAW_CONCRETE)));
}

Response list_examples(const fs::path& folder) {
  std::vector<std::string> jobs;
  std::vector<std::string> fits;
  for (const auto& [id, file] : examples_by_id(folder)) {
    const Example example = read_example(file);
    std::vector<std::string> files;
    for (const std::string& name : example.files) files.push_back(json_string(name));
    (example.is_fit ? fits : jobs)
        .push_back(fmt::format(R"({{"id":{},"name":{},"toml":{},"files":[{}]}})", json_string(id),
                               json_string(example.name), json_string(example.toml), fmt::join(files, ",")));
  }
  return json_response(fmt::format(R"({{"examples":[{}],"fits":[{}]}})", fmt::join(jobs, ","), fmt::join(fits, ",")));
}

Response example_file(const fs::path& folder, const std::string& id, const std::string& name) {
  const auto examples = examples_by_id(folder);
  if (!examples.contains(id) || !read_example(examples.at(id)).files.contains(name)) {
    throw HttpError(404, "there is no such example, or it has no such file");
  }
  Response response = attachment(name);
  response.body = read_file(examples.at(id).parent_path() / name);
  return response;
}

}  // namespace ldpm
