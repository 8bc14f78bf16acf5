#pragma once

#include <map>
#include <set>
#include <string>
#include <variant>

#include "core/loading/rig/platens.h"
#include "spec/keys.h"

namespace ldpm {

namespace v1 {
class Selection;
class Test;
}  // namespace v1

// Something named that a stage can act on, or a gauge can read, along one direction.
struct LoadPoint {
  enum class Kind { kSupport, kPlaten, kForce, kPressure, kStrain };

  Kind kind;
  Vec3 direction;
  bool turns = false;   // its motion is a rotation and its load a moment
  Pattern motion;       // of a pressure, the mean over its area
  Pattern jack_travel;  // of a platen
  Gauge load;           // of a pressure, the pressure
  double area = 0;      // of a pressure, mm²
  // The actuator, if there is one, is positive along `sign` times the direction.
  std::size_t actuator = 0;
  double sign = 1;
};

// Builds the supports, platens, forces, pressures and imposed strains of a custom test into a Loading, and finds them
// by name.
class Rig {
 public:
  // The plates of deformable platens are added to `bodies`.
  Rig(const v1::Test& test, const Specimen& specimen, ElasticBodies& bodies, Loading& loading);

  // `keys` is the table that holds the name, under `key`. `component` is −1 for the thing's own direction.
  LoadPoint point(const Keys& keys, std::string_view key, const std::string& name, int component) const;

  std::vector<NodeIndex> nodes(const v1::Selection& given, const std::string& key) const;
  const Specimen& specimen() const { return specimen_; }

 private:
  struct Support {
    std::vector<Dof> dofs;
  };

  void claim_name(const Keys& keys, const std::string& name, std::variant<Support, std::size_t, LoadPoint> thing);
  void add_platens(const v1::Test& test);
  void add_plates(const v1::Test& test);
  void add_ties();
  void add_levers(const v1::Test& test, std::set<Dof>& loose);
  void add_platen_actuators(const v1::Test& test, std::set<Dof>& loose);
  void add_supports(const v1::Test& test);
  void add_forces(const v1::Test& test);
  void add_pressures(const v1::Test& test);
  void add_strains(const v1::Test& test);
  const Platen* platen_named(const std::string& name) const;
  LoadPoint platen_point(const Platen& platen, int component) const;

  const Specimen& specimen_;
  ElasticBodies& bodies_;
  Loading& loading_;
  std::vector<Platen> platens_;
  std::map<Dof, std::size_t> platen_actuators_;
  std::map<Dof, std::pair<std::size_t, double>> followers_;  // of levers: the leading platen and the ratio
  std::map<std::string, std::variant<Support, std::size_t, LoadPoint>> named_;  // an index stands for a platen
};

}  // namespace ldpm
