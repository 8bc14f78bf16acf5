#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/results/tested_kinds.h"

// Which validated tests a specimen is like.
namespace ldpm {

class Specimen;
struct TestRecord;

struct TestLikeness {
  std::optional<Tested> kind;
  // These are 0 where they are not known, and as in MemberStatistics.
  double effective_depth = 0;
  double slenderness = 0;
  double steel = 0;
  std::vector<std::string> untested;  // phrases
};

// The bars that bending stretches: those along the lower half of a beam or a slab.
struct TensionSteel {
  double effective_depth;  // mm; the whole depth if there are none
  double volume;           // mm³
};
TensionSteel tension_steel(const Specimen& specimen);

// A kind of specimen that has neither bars nor fibres.
TestLikeness if_plain(const TestRecord& record, Tested kind);

// How the specimen lies outside the ranges of its kind, beside what `likeness` already says.
std::vector<std::string> untested_traits(const TestRecord& record, const TestLikeness& likeness);

}  // namespace ldpm
