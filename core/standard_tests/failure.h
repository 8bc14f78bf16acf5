#pragma once

#include "core/standard_tests/test_record.h"

// Whether a specimen has failed, as its curve shows it.
namespace ldpm {

struct Failure {
  const Row& peak;
  const Row& shown_by;  // the first row by which the peak is known to be one
};

// The halves of a split cylinder go on carrying load, and may come to carry more. Between wide strips its load may not
// even fall as it splits, but only pause. With `halves_carry_on`, it is that first failure.
std::optional<Failure> first_failure(const Curve& curve, bool halves_carry_on);

// Under confinement, a specimen may flow at its strength and never soften.
bool has_levelled_off(const Curve& curve);
// Whether the load hardly changed towards the end of the travel, as when bars have yielded.
bool ends_on_plateau(const Curve& curve);

// Whether the greatest load is one at which the specimen failed or flowed, and not only the greatest so far.
bool has_reached_peak(const TestRecord& record);

// "no-peak" if it is not, and otherwise nothing.
Notices peak_doubts(const TestRecord& record);

}  // namespace ldpm
