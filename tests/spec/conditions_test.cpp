#include "spec/conditions.h"

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include "common/input_error.h"
#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/report.pb.h"
#include "spec/problems.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

std::string refusal_of(const std::string& text) {
  v1::JobSpec job;
  job.mutable_material()->set_law(v1::Material::LAW_CONCRETE);
  EXPECT_TRUE(pb::TextFormat::MergeFromString(text, &job));
  try {
    refuse_inapplicable_keys(job);
  } catch (const InputError& error) {
    return describe(to_problem(error));
  }
  return "";
}

TEST(Conditions, ARefusalNamesTheKeyTheCauseAndTheRemedy) {
  const std::pair<const char*, const char*> cases[] = {
      {"specimen { shape: SHAPE_BOX diameter: 5 }",
       R"(specimen.diameter does not apply to specimen.shape = "box", only to "cylinder" or "half-disc"; remove it)"},
      {"voronoi { adaptive: true }",
       R"(voronoi.adaptive does not apply to material.law = "concrete", only to "voronoi-damage"; remove it)"},
      {"solver { mode: MODE_DYNAMIC accuracy: ACCURACY_FINE }",
       R"(solver.accuracy does not apply to solver.mode = "dynamic"; remove it)"},
      {"solver { damping: 0 }", R"(solver.damping needs solver.mode = "dynamic"; give that, or remove it)"},
      {"mix { sieve_column: '2' }", "mix.sieve_column needs mix.sieve_file; give that, or remove it"},
      {"test { kind: KIND_TENSION load: 1 stages {} }", "test.load does not apply beside test.stages; remove it"},
      {"test { platens {} platens { contact: ENDS_FRICTION plate {} } }",
       R"(test.platens[1].plate does not apply to test.platens[1].contact = "friction"; remove it)"}};
  for (const auto& [job, expected] : cases) EXPECT_EQ(refusal_of(job), expected);
}

TEST(Conditions, EmptyAndUnreadTablesPass) {
  for (const char* job : {"voronoi {}", "output { mesh_only: true } test { span: 1 } solver { damping: 1 }",
                          "material { law: LAW_VORONOI_DAMAGE } mix {} solver { accuracy: ACCURACY_FINE }"}) {
    EXPECT_EQ(refusal_of(job), "") << job;
  }
}

const pb::FieldDescriptor* field_at(const pb::Descriptor& table, const std::string& key) {
  const std::size_t dot = key.find('.');
  const pb::FieldDescriptor* field = table.FindFieldByName(key.substr(0, dot));
  return field == nullptr || dot == std::string::npos ? field : field_at(*field->message_type(), key.substr(dot + 1));
}

void expect_known_words(const pb::Descriptor& table, const v1::Rule::Condition& condition) {
  const bool is_of_job = condition.key().find('.') != std::string::npos;
  const pb::FieldDescriptor* chooser = field_at(is_of_job ? *v1::JobSpec::descriptor() : table, condition.key());
  ASSERT_NE(chooser, nullptr) << condition.key();
  std::vector<std::string> words = {""};
  for (int i = 1; chooser->enum_type() != nullptr && i < chooser->enum_type()->value_count(); ++i)
    words.push_back(enum_word(*chooser->enum_type()->value(i)));
  EXPECT_THAT(condition.is(), testing::IsSubsetOf(words));
  EXPECT_THAT(condition.is_not(), testing::IsSubsetOf(words));
}

TEST(Conditions, EachNamesAKeyAndItsWords) {
  std::vector<const pb::Descriptor*> tables = {v1::JobSpec::descriptor()};
  while (!tables.empty()) {
    const pb::Descriptor& table = *tables.back();
    tables.pop_back();
    for (const pb::FieldDescriptor* field : fields_of(table)) {
      SCOPED_TRACE(field->full_name());
      for (const v1::Rule::Condition& condition : rule_of(*field).only_if()) expect_known_words(table, condition);
      if (field->message_type() != nullptr) tables.push_back(field->message_type());
    }
  }
}

}  // namespace
}  // namespace ldpm
