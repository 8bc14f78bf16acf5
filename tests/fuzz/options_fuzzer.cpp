#include "common/input_error.h"
#include "spec/job_files/selector.h"
#include "spec/job_files/study_plan.h"
#include "tests/fuzz/fuzz_target.h"

// The same text as a selector, as --seeds and as --sweep.
void ldpm::fuzz(std::string_view bytes) {
  try {
    parse_selector(bytes);
  } catch (const InputError&) {
  }
  try {
    require(parse_seeds(bytes).size() <= kMaxStudyJobs);
  } catch (const InputError&) {
  }
  require(!parse_sweep(bytes).values.empty());
}
