#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/key.h"
#include "core/loading/specimen/specimen.h"

// A test's parts, stages and gauges, before there is a mesh. They refer to each other by name, in any letter case.
// Lengths are in mm, and a component counts ux, uy, uz, rx, ry and rz from 0.
namespace ldpm {

// In the order of the schema's ends.
enum class Contact { kFixed, kSliding, kFriction, kBearing };

struct PlateSpec {
  double thickness;
  ElasticConstants constants;
  double density;
};

struct PlatenSpec {
  Key key;
  std::string name;
  Selection on;
  Vec3 travel;  // the unit vector of its positive travel
  Contact contact = Contact::kFixed;
  FrictionLaw friction;
  std::optional<PlateSpec> plate;
  std::optional<Pad> pad;
  bool is_packed = false;     // as in Bearing
  bool is_clamp = false;      // It bears on the opposite face too.
  std::optional<int> roller;  // the axis that it rolls about
  bool hinged = false;
  std::vector<int> free;       // components
  std::optional<Vec3> center;  // the middle of what it touches if there is none
  std::string lever_with;
  std::optional<double> load_ratio;
  bool is_standard = false;  // A standard test has added it, and not the user.
  bool is_idle = false;      // No action moves it, and yet it is no support.
  double impedance = 0;      // of a long bar behind it, N·s/mm
  std::string pressed_by;    // a pressure that holds it against the specimen
};

struct SupportSpec {
  Key key;
  std::string name;
  Selection on;
  std::vector<int> held;  // components; all if it is empty
};

// A force, or a pressure, which has no direction.
struct LoadSpec {
  Key key;
  std::string name;
  Selection on;
  Vec3 direction;
  std::vector<Vec3> line;  // the corners of a line load, which has no selection
};

struct StrainSpec {
  enum class Profile { kLinear, kParabolic, kExponential };

  Key key;
  std::string name;
  std::string column;
  std::optional<int> region;
  std::optional<Face> face;  // below which it falls off
  double depth = 0;
  Profile profile = Profile::kLinear;
};

struct ExposureSpec {
  Key key;
  Selection on;
  Climate climate;
};

// The steel in the hole of a ring.
struct RestraintSpec {
  Selection on;
  double stiffness;  // the pressure for a unit of squeeze, MPa/mm
};

struct StrikerSpec {
  Key key;
  std::string name;
  Striker striker;
};

// A part of the surface through which waves leave.
struct AbsorberSpec {
  Key key;
  Selection on;
};

struct ActionSpec {
  enum class Quantity { kDisplacement, kLoad, kPressure, kStrain };

  Key key;
  std::string on;
  std::optional<int> component;  // the part's own direction if there is none
  Quantity quantity = Quantity::kDisplacement;
  double target = 0;
  std::vector<double> history;  // multiples of the target
  std::vector<double> times;    // s
  unsigned cycles = 1;
  std::string control;  // a gauge

  bool sets(Quantity which) const { return quantity == which; }
  double end_time() const { return times.empty() ? 0 : times.back() * cycles; }
};

struct StopSpec {
  Key key;
  StopCondition condition;  // but for its gauge
  std::string gauge;
};

struct StageSpec {
  std::vector<ActionSpec> actions;
  double duration = 0;  // s; 0 if neither the stage nor its times give one
  StopSpec until;
  Stage::Role role = Stage::Role::kMain;
};

// In the order of the schema's kinds.
enum class Instrument {
  kExtension,
  kMotion,
  kLoad,
  kStrain,
  kLateralStrain,
  kVolumetricStrain,
  kJackTravel,
  kBarForce,
  kBarStrain,
  kBarSlip,
  kCrackWidth,
  kTemperature,
  kHumidity,
  kSpeed,
  kAcceleration,
  // Only the standard tests have these.
  kWebOpening,
  kSqueeze
};

struct GaugeSpec {
  Key key;
  std::string name;
  std::string unit;
  std::string column;
  Instrument instrument = Instrument::kMotion;
  std::string of;
  double factor = 1;
  std::optional<Selection> on;
  std::optional<int> component;
  std::optional<Vec3> from, to, direction, at;
  std::optional<std::size_t> first_stage;  // from 0, among those of the spec
  std::string plus;
  std::vector<std::pair<double, double>> shear_spans;  // of a web's opening: from which x to which, mm
};

struct RigSpec {
  std::vector<PlatenSpec> platens;
  std::vector<SupportSpec> supports;
  std::vector<LoadSpec> forces;
  std::vector<LoadSpec> pressures;
  std::vector<StrainSpec> strains;
  std::vector<ExposureSpec> exposures;
  std::optional<RestraintSpec> restraint;
  std::vector<StrikerSpec> strikers;
  std::vector<AbsorberSpec> absorbers;
  Vec3 velocity;  // of the specimen at the start, mm/s
  Vec3 spin;      // about its middle, rad/s
  std::vector<StageSpec> stages;
  std::vector<GaugeSpec> gauges;
  bool has_own_stages = false;  // They are the user's, and not those of a standard test.
  bool has_gravity = false;
  bool ages = false;
  std::function<double(const Vec3&)> density_at;  // kg/m³; it is known only once there is a mesh
};

}  // namespace ldpm
