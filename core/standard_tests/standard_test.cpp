#include "core/standard_tests/standard_test.h"

#include <algorithm>

#include "common/invariant.h"

namespace ldpm {

bool StandardTest::reports(Figure figure) const { return std::ranges::count(figures, figure, &LabFigure::figure) > 0; }

const std::vector<StandardTest>& standard_tests() {
  static const std::vector<StandardTest> kTests = [] {
    const StandardTest custom{.name = "custom",
                              .has_jack = false,
                              .needs = {"stages", "a custom test needs at least one [[test.stages]]"},
                              .spread = Spread::kManyCracks};
    std::vector<StandardTest> all;
    for (const std::vector<StandardTest>& some : {axial_tests(),
                                                  {splitting_test()},
                                                  beam_tests(),
                                                  {tension_shear_test()},
                                                  bar_tests(),
                                                  timed_tests(),
                                                  impact_tests(),
                                                  {punching_test(), wedge_splitting_test(), custom}})
      all.insert(all.end(), some.begin(), some.end());
    return all;
  }();
  return kTests;
}

const StandardTest& standard_test(std::string_view name) {
  const auto found = std::ranges::find(standard_tests(), name, &StandardTest::name);
  LDPM_ASSERT(found != standard_tests().end());
  return *found;
}

}  // namespace ldpm
