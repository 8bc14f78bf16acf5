#include "core/loading/standard_tests/standard_tests.h"

#include <algorithm>

#include "core/loading/rig/stage_spec.h"
#include "core/loading/standard_tests/test_builder.h"

namespace ldpm {

const StandardTest& standard_test(const v1::Test& test) {
  using Test = v1::Test;
  static constexpr StandardTest kTests[] = {
      {Test::KIND_COMPRESSION, build_axial, "compressive_strength_MPa", v1::ENDS_FIXED},
      {Test::KIND_TENSION, build_axial, "tensile_strength_MPa", v1::ENDS_FIXED},
      {Test::KIND_UNIAXIAL_STRAIN, build_uniaxial_strain, nullptr, v1::ENDS_FIXED},
      {Test::KIND_HYDROSTATIC, build_hydrostatic},
      {Test::KIND_TRIAXIAL, build_triaxial, "deviatoric_strength_MPa", v1::ENDS_SLIDING},
      {Test::KIND_BIAXIAL, build_biaxial, "biaxial_strength_MPa", v1::ENDS_SLIDING},
      {Test::KIND_SPLITTING, build_splitting, "splitting_strength_MPa", v1::ENDS_FIXED},
      {Test::KIND_THREE_POINT_BENDING, build_three_point_bending, "nominal_strength_MPa", v1::ENDS_SLIDING, true},
      {Test::KIND_SEMI_CIRCULAR_BEND, build_three_point_bending, "nominal_strength_MPa", v1::ENDS_SLIDING, true},
      {Test::KIND_FOUR_POINT_BENDING, build_four_point_bending, "nominal_strength_MPa", v1::ENDS_SLIDING, true},
      {Test::KIND_FOUR_POINT_SHEAR, build_four_point_shear, "shear_strength_MPa", v1::ENDS_SLIDING, true},
      {Test::KIND_EN_14651, build_en_14651, nullptr, v1::ENDS_SLIDING, true},
      {Test::KIND_PULL_OUT, build_pull_out, "bond_strength_MPa", v1::ENDS_SLIDING},
      {Test::KIND_TENSION_STIFFENING, build_tension_stiffening},
      {Test::KIND_TENSION_SHEAR, build_tension_shear, "nominal_strength_MPa"}};
  static constexpr StandardTest kCustom{Test::KIND_CUSTOM};
  const auto* found = std::ranges::find(kTests, test.kind(), &StandardTest::kind);
  return found != std::end(kTests) ? *found : kCustom;
}

v1::Test with_parts(const v1::Test& test, const Specimen& specimen) {
  if (standard_test(test).build == nullptr) return test;
  TestBuilder builder(test, specimen);
  standard_test(test).build(builder);
  return std::move(builder).finish();
}

v1::Action main_action(const v1::Test& test) {
  v1::Action action;
  const bool hydrostatic = test.kind() == v1::Test::KIND_HYDROSTATIC;
  action.set_on(hydrostatic ? "cell" : "top");
  if (hydrostatic) action.set_pressure(test.pressure());
  if (test.has_displacement()) action.set_displacement(test.displacement());
  if (test.has_load()) action.set_load(test.load());
  *action.mutable_history() = test.history();
  *action.mutable_times() = test.times();
  action.set_control(test.control());
  if (test.has_cycles()) action.set_cycles(test.cycles());
  return action;
}

bool has_preload(const v1::Test& test) {
  return test.kind() == v1::Test::KIND_TRIAXIAL ||
         (test.path() >= v1::Test::PATH_4A && test.path() <= v1::Test::PATH_4C);
}

JackUse jack_use(const v1::Test& test) {
  const auto moves = [&](const char* platen) { return first_stage_on(test, platen).has_value(); };
  const bool has_jack = test.kind() != v1::Test::KIND_CUSTOM && test.kind() != v1::Test::KIND_HYDROSTATIC;
  if (!has_jack || test.stages().empty() || moves("top")) return JackUse::kDriven;
  const bool is_pushed_against = is_beam(test)
                                     ? moves("left") && moves("right")
                                     : moves("bottom") || (test.kind() == v1::Test::KIND_BIAXIAL && moves("left"));
  return is_pushed_against ? JackUse::kResting : JackUse::kIdle;
}

double span_of(const v1::Test& test, const Specimen& specimen) {
  return test.has_span() ? test.span() : (is_half_disc(specimen) ? 0.8 : 0.9) * specimen.size().x;
}

double inner_span_of(const v1::Test& test, const Specimen& specimen) {
  if (test.has_inner_span() || test.kind() != v1::Test::KIND_FOUR_POINT_BENDING) return test.inner_span();
  return span_of(test, specimen) / 3;
}

}  // namespace ldpm
