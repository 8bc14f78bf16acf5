#pragma once

#include <fmt/core.h>

#include "core/loading/specimen/specimen.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {

// Writes the custom test that a standard one stands for, in protobuf's text format. The moving platen is "top".
class Recipe {
 public:
  Recipe(const v1::Test& test, const Specimen& specimen);

  v1::Test write();

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> text, Values&&... values) {
    merge(fmt::format(text, std::forward<Values>(values)...));
  }
  void merge(const std::string& text);
  static std::string list(const Vec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

  void add_platen(const char* name, const std::string& on, const Vec3& direction, const std::string& more = "");
  void add_preload(const std::string& action);
  void add_main_stage();
  void add_gauge(const char* name, const std::string& rest);
  void add_main_gauges(double length, double area, const std::string& more = "");
  void need_flat(std::initializer_list<Face> faces, const char* what) const;

  // In recipes.cpp.
  double grip_length() const;
  void add_end_platens(const std::string& gauge_options = "");
  void axial();
  void hydrostatic();
  void triaxial();
  void biaxial();
  void tension_shear();

  // In strip_recipes.cpp.
  double strip_width(double usual) const;
  void add_strip(const char* name, const Vec3& middle, const Bounds& box, const Vec3& direction,
                 const std::string& more = "");
  void add_roller(const char* name, double offset, Face face, const std::string& more);
  void add_rim_strip(const char* name, int along, const Vec3& outward, double width, double diameter);
  double checked_span() const;
  void share_jack(double ratio);
  void add_mouth_gauge();
  void splitting();
  void bending();
  void four_point_bending();
  void four_point_shear();

  const v1::Test& test_;
  const Specimen& specimen_;
  std::vector<v1::Action> actions_;  // of the main stage, which the first leads
  v1::Test custom_;
};

}  // namespace ldpm
