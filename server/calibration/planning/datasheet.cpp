#include "server/calibration/planning/datasheet.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "core/compile/tables.h"
#include "core/models/concrete/model_code.h"
#include "server/calibration/planning/test_kinds.h"
#include "server/calibration/search/parameter.h"
#include "spec/keys.h"

namespace ldpm {
namespace {

v1::FitTest test_to(const char* name, v1::Test::Kind kind, double displacement) {
  v1::FitTest test;
  test.mutable_job()->set_name(name);
  test.mutable_job()->mutable_test()->set_kind(kind);
  test.mutable_job()->mutable_test()->set_displacement(displacement);
  return test;
}

void make_box(const std::array<double, 3>& size, v1::FitTest& test) {
  v1::Specimen& specimen = *test.mutable_job()->mutable_specimen();
  specimen.set_shape(v1::Specimen::SHAPE_BOX);
  specimen.mutable_size()->Assign(size.begin(), size.end());
}

void make_cylinder(double height, v1::FitTest& test) {
  v1::Specimen& specimen = *test.mutable_job()->mutable_specimen();
  specimen.set_shape(v1::Specimen::SHAPE_CYLINDER);
  specimen.set_diameter(150);
  specimen.set_height(height);
}

v1::FitTest compression_test(const v1::Datasheet& sheet) {
  const bool is_cube = sheet.has_cube_strength();
  v1::FitTest test =
      test_to(is_cube ? "Datasheet: 150 mm cube" : "Datasheet: 150 × 300 mm cylinder", v1::Test::KIND_COMPRESSION, 1);
  is_cube ? make_box({150, 150, 150}, test) : make_cylinder(300, test);
  test.mutable_job()->mutable_test()->set_ends(v1::ENDS_FRICTION);
  test.mutable_measured()->set_compressive_strength(is_cube ? sheet.cube_strength() : sheet.compressive_strength());
  return test;
}

v1::FitTest tension_test(double strength, double width) {
  v1::FitTest test = test_to("Datasheet: prism in tension", v1::Test::KIND_TENSION, 0.005 * width);
  make_box({width, width, 1.5 * width}, test);
  test.mutable_measured()->set_tensile_strength(strength);
  return test;
}

// A notch leaves one crack. Without it, the work of fracture would scatter with how many there are.
v1::FitTest fracture_test(const v1::Datasheet& sheet, double depth) {
  const double energy = sheet.fracture_energy();
  const double given = sheet.has_tensile_strength() ? sheet.tensile_strength() : sheet.splitting_strength();
  const double strength = given > 0 ? given : code_tensile_strength(cylinder_strength_of(sheet));
  v1::FitTest test = test_to("Datasheet: notched beam", v1::Test::KIND_THREE_POINT_BENDING,
                             to_five_digits(strength > 0 ? kFractureTravel * energy / strength : 0.01 * depth));
  make_box({to_five_digits(2.4 * depth), depth, depth}, test);
  const std::array middle = {to_five_digits(0.75 * depth), 0.0, 0.0, to_five_digits(1.65 * depth), depth, depth};
  test.mutable_job()->mutable_elastic()->mutable_lattice_box()->Assign(middle.begin(), middle.end());
  test.mutable_job()->mutable_solver()->set_accuracy(v1::Solver::ACCURACY_DRAFT);  // The work hardly feels the pace.
  v1::Notch& notch = *test.mutable_job()->mutable_specimen()->add_notches();
  notch.set_face(v1::Notch::FACE_BOTTOM);
  notch.set_depth(to_five_digits(0.5 * depth));
  test.mutable_job()->mutable_test()->mutable_until()->set_load_fallen_to(0.02);
  test.mutable_measured()->set_fracture_energy(energy);
  return test;
}

}  // namespace

FullDatasheet completed_datasheet(const v1::FitSpec& fit, const v1::FitPlan& tests) {
  FullDatasheet full{fit.datasheet()};
  v1::Datasheet& sheet = full.figures;
  const Keys keys(sheet, "datasheet");
  check_datasheet(sheet);
  if (fit.tests().empty() && !sheet.has_cube_strength() && !sheet.has_tensile_strength() &&
      !sheet.has_splitting_strength())
    keys.need({"compressive_strength"}, "give the mean strength of cylinders in MPa, or cube_strength, or [[tests]]");
  const double strength = cylinder_strength_of(sheet);
  if (strength == 0) return full;
  const auto any_test = [&](const auto& holds) { return std::ranges::any_of(tests.tests(), holds); };
  const auto in_tension = [](const v1::FitPlan::Test& test) {
    return regime_of(test.given().job()) == Regime::kTension;
  };
  const auto gives_energy = [&](const v1::FitPlan::Test& test) {
    return in_tension(test) &&
           (test.ending() == v1::FitPlan::SOFTENED || test.given().measured().has_fracture_energy());
  };
  const auto gives_modulus = [](const v1::FitPlan::Test& test) {
    return test.given().measured().has_young_modulus() ||
           (!test.given().curve().empty() && test.given().x() != "displacement");
  };
  const auto is_fitted = [&](std::initializer_list<std::string_view> names) {
    return fit.parameters().empty() || std::ranges::any_of(fit.parameters(), [&](const std::string& typed) {
             return std::ranges::count(names, parameter_name(typed)) > 0;
           });
  };
  const v1::Material& given = fit.material();
  if (!sheet.has_young_modulus() && !any_test(gives_modulus) && !given.has_young_modulus() &&
      !given.has_normal_modulus()) {
    sheet.set_young_modulus(to_five_digits(code_modulus(strength)));
    full.assumed.insert("young_modulus");
  }
  // A figure is assumed only if it has a parameter to itself, so that it never pulls against a measured one.
  if (!is_fitted({"shear_strength_ratio"})) return full;
  if (!sheet.has_tensile_strength() && !sheet.has_splitting_strength() && !any_test(in_tension) &&
      is_fitted({"tensile_strength"})) {
    sheet.set_tensile_strength(to_five_digits(code_tensile_strength(strength)));
    full.assumed.insert("tensile_strength");
  }
  if (!sheet.has_fracture_energy() && !any_test(gives_energy) &&
      is_fitted({"characteristic_length", "fracture_energy"})) {
    sheet.set_fracture_energy(to_five_digits(code_fracture_energy(strength)));
    full.assumed.insert("fracture_energy");
  }
  return full;
}

std::vector<v1::FitTest> datasheet_tests(const v1::Datasheet& sheet, double largest_aggregate) {
  std::vector<v1::FitTest> tests;
  if (cylinder_strength_of(sheet) > 0) tests.push_back(compression_test(sheet));
  constexpr double kAggregatesAcross = 6.25;  // as in a prism of 100 mm with aggregate of 16 mm
  const double width = to_five_digits(kAggregatesAcross * largest_aggregate);
  if (sheet.has_tensile_strength()) tests.push_back(tension_test(sheet.tensile_strength(), width));
  if (sheet.has_fracture_energy()) tests.push_back(fracture_test(sheet, width));
  if (sheet.has_splitting_strength()) {
    v1::FitTest& test = tests.emplace_back(test_to("Datasheet: splitting", v1::Test::KIND_SPLITTING, 0.3));
    make_cylinder(std::min(300.0, width), test);
    test.mutable_measured()->set_splitting_strength(sheet.splitting_strength());
  }
  return tests;
}

}  // namespace ldpm
