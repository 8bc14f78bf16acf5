#include "server/gateway/routes/job_text.h"

#include "common/garbled_text.h"
#include "common/input_error.h"
#include "common/text.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {

JobText::JobText(std::string_view toml) {
  try {
    if (toml.size() > kMaxTomlBytes)
      throw InputError::in_file(kFileName, 0, "the job is larger than the limit of 1 MiB");
    read(parse_toml(decode_text(toml, kFileName), kFileName));
    // The check itself warns of a garbled name.
    if (!looks_garbled(spec_.name())) warning_ = garbled_text_warning(toml, kFileName);
  } catch (const InputError& error) {
    *verdict_.add_problems() = to_problem(error);
  }
}

void JobText::read(const TomlValue& job) {
  TableReader& reader = reader_.emplace(job, spec_);
  spec_.set_preset(lower_case(trimmed(spec_.preset())));
  for (const v1::Problem& problem : check_schema(spec_)) reader.report(problem);
  for (const TableReader::Fault& fault : reader.faults())
    (*verdict_.add_problems() = fault.problem()).set_line(fault.place.line);
}

void JobText::add_lines(v1::Validation& validation) const {
  for (v1::Problem& problem : *validation.mutable_problems()) {
    if (reader_ && problem.file().empty()) problem.set_line(reader_->place_of(problem.field()).line);
  }
}

}  // namespace ldpm
