#pragma once

#include <fmt/core.h>

#include "common/input_error.h"
#include "core/loading/job_vectors.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/loading/standard_tests/standard_tests.h"

namespace ldpm {

// Adds the parts of a standard test to the user's own. The moving platen is "top", and the confining pressure "cell".
class TestBuilder {
 public:
  TestBuilder(const v1::Test& test, const Specimen& specimen);

  v1::Platen& add_platen(const char* name, const Selection& on, const Vec3& direction);
  void add_support(Face on, std::initializer_list<v1::Dof> held);
  void add_cell();
  v1::Gauge& add_gauge(const char* name, v1::Gauge::Kind kind, const char* of = "", std::optional<double> factor = {});
  v1::Gauge& add_extensometer(const char* name, const Vec3& from, const Vec3& to);
  // The displacement, load, strain and stress of "top", each with the options of `common`.
  void add_main_gauges(double length, double area, const v1::Gauge& common = {});
  // Returns the action of a stage before the main one.
  v1::Action& add_preload(const char* on);
  void need_flat(std::initializer_list<Face> faces, const char* what) const;
  v1::Action& jack() { return *main_stage.mutable_actions(0); }
  v1::Test finish() &&;

  const v1::Test& test;
  const Specimen& specimen;
  v1::Stage main_stage;  // unused if the test has stages of its own

 private:
  // Leaves these main columns to follow the test's own actions, as in a custom test.
  void drop_gauges(std::initializer_list<std::string_view> names);
  void let_jack_go();

  v1::Test custom_;
  v1::Gauge overridden_;  // stands in for a gauge whose name the user has taken
};

// In axial_tests.cpp.
void build_axial(TestBuilder& builder);
void build_uniaxial_strain(TestBuilder& builder);
void build_hydrostatic(TestBuilder& builder);
void build_triaxial(TestBuilder& builder);
void build_biaxial(TestBuilder& builder);
// In strip_tests.cpp.
void build_splitting(TestBuilder& builder);
void build_three_point_bending(TestBuilder& builder);
void build_four_point_bending(TestBuilder& builder);
void build_four_point_shear(TestBuilder& builder);
void build_en_14651(TestBuilder& builder);
// In tension_shear.cpp.
void build_tension_shear(TestBuilder& builder);

// In bar_tests.cpp.
void build_pull_out(TestBuilder& builder);
void build_tension_stiffening(TestBuilder& builder);

}  // namespace ldpm
