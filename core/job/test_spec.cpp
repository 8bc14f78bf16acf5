#include "core/job/test_spec.h"

#include "core/job/keys.h"
#include "core/loading/axial_tests.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

void resolve_test(v1::JobSpec& job) {
  v1::Test& test = *job.mutable_test();
  Keys(test, "test").need({"displacement"}, "give the platen's travel in mm");
  if (test.ends() == v1::ENDS_UNSPECIFIED) test.set_ends(v1::ENDS_FIXED);
}

Loading build_loading(const v1::JobSpec& resolved, const Mesostructure& mesh) {
  const v1::Test& test = resolved.test();
  return axial_loading(mesh,
                       {.travel = test.kind() == v1::Test::KIND_TENSION ? test.displacement() : -test.displacement(),
                        .sliding_ends = test.ends() == v1::ENDS_SLIDING,
                        .confined = test.kind() == v1::Test::KIND_UNIAXIAL_STRAIN});
}

}  // namespace ldpm
