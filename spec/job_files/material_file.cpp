#include "spec/job_files/material_file.h"

#include "common/input_error.h"
#include "common/text.h"
#include "spec/concrete_keys.h"
#include "spec/job_files/table_reader.h"

namespace ldpm {

v1::JobSpec read_material_file(std::string_view bytes, const std::string& name) {
  if (bytes.size() > kMaxTomlBytes) throw InputError::in_file(name, 0, "is larger than the limit of 1 MiB");
  v1::JobSpec concrete;
  TableReader reader(parse_toml(decode_text(bytes, name), name), concrete);
  for (const v1::Problem& problem : concrete_problems(concrete)) reader.report(problem);
  if (reader.faults().empty()) return concrete;
  const TableReader::Fault& fault = reader.faults()[0];
  throw InputError::in_file(name, fault.place.line, fault.key + " " + fault.message);
}

}  // namespace ldpm
