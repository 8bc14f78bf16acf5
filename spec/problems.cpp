#include "spec/problems.h"

#include "common/ambiguous_input.h"

namespace ldpm {

std::string describe(const v1::Problem& problem) {
  if (!problem.file().empty()) return InputError::in_file(problem.file(), problem.line(), problem.message()).what();
  return problem.field().empty() ? problem.message() : problem.field() + " " + problem.message();
}

v1::Notice to_message(const Notice& notice) {
  v1::Notice message;
  message.set_code(std::string(notice.code->name));
  message.set_key(notice.key);
  message.set_text(notice.text);
  return message;
}

v1::Problem to_problem(const InputError& error) {
  v1::Problem problem = problem_at(error.key, error.message, error.is_missing);
  problem.set_file(error.file);
  problem.set_line(error.line);
  if (!error.file.empty()) problem.set_code(v1::Problem::CODE_IN_FILE);
  if (const auto* ambiguous = dynamic_cast<const AmbiguousInput*>(&error)) {
    problem.set_code(v1::Problem::CODE_AMBIGUOUS);
    for (const Choice& choice : ambiguous->choices) {
      v1::Problem::Choice& added = *problem.add_choices();
      added.set_label(choice.label);
      added.mutable_settings()->insert(choice.settings.begin(), choice.settings.end());
    }
  }
  return problem;
}

v1::Problem problem_at(const std::string& key, const std::string& message, bool is_missing) {
  v1::Problem problem;
  problem.set_code(is_missing ? v1::Problem::CODE_MISSING : v1::Problem::CODE_INVALID);
  problem.set_field(key);
  problem.set_message(message);
  return problem;
}

}  // namespace ldpm
