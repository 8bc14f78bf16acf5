#include "common/text.h"
#include "core/compile/law_keys.h"
#include "core/compile/tables.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

void check_grips(const v1::Test& test, const Keys& keys) {
  if (test.grip_length() == 0) return;
  if (test.has_plate()) keys.refuse("plate", "does not apply to ends that are gripped; remove it");
  if (test.ends() == v1::ENDS_SLIDING || test.ends() == v1::ENDS_FRICTION)
    keys.refuse("grip_length", "does not apply to ends that slide; remove it");
}

void check_main_keys(const v1::Test& test, const Keys& keys) {
  keys.not_both("displacement", "load");
  if (keys.has("control")) keys.need({"displacement"}, "give how far the controlling gauge is to go");
  if (kind_of(test).has_jack && kind_of(test).holds && !test.has_displacement())
    keys.need({"load"}, "give the load to hold, in N");
  if (kind_of(test).has_jack && !test.has_load()) keys.need({"displacement"}, "give the platen's travel in mm");
}

bool has_static_solver(const v1::JobSpec& job) { return !keys_of(job.material().law()).has_mix(); }

template <class Table>
bool goes_back(const Table& action, double target) {
  return std::ranges::any_of(action.history(), [&](double share) { return share * target < 0; }) ||
         (action.history().empty() && target < 0);
}

// Whether the jack is to pull as well as push.
bool is_reversed(const v1::Test& test) {
  for (const v1::Stage& stage : test.stages()) {
    for (const v1::Action& action : stage.actions()) {
      if (lower_case(action.on()) == "top" && goes_back(action, action.displacement() + action.load())) return true;
    }
  }
  return goes_back(test, 1);
}

// How the standard's platens hold the specimen, unless the job needs more of them than the standard does.
std::optional<v1::Ends> bearings_for(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  // An imported mesh is usually a published case, and the other codes tie their platens.
  if (!kind_of(test).bears || test.has_plate() || job.solver().mode() == v1::Solver::MODE_DYNAMIC ||
      has_static_solver(job) || is_imported(job))
    return std::nullopt;
  if (is_reversed(test)) return given_or_none(kind_of(test).on_rollers, v1::ENDS_CLAMP);
  const bool is_prestressed = std::ranges::any_of(job.bars(), [](const v1::Bar& bar) { return bar.prestress() > 0; });
  return given_or_none(test.stages().empty() && !is_prestressed, v1::ENDS_BEARING);
}

bool only_pushes(v1::Ends ends) { return ends == v1::ENDS_BEARING || ends == v1::ENDS_CLAMP; }

void refuse_unfit_bearings(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  const auto check = [&](v1::Ends contact, const std::string& key) {
    if (only_pushes(contact) && has_static_solver(job))
      throw InputError::at_key(key, R"(cannot be "bearing" or "clamp" in the Voronoi model; use "friction")");
  };
  check(test.ends(), "test.ends");
  for (int i = 0; i < test.platens_size(); ++i)
    check(contact_of(test.platens(i)), entry_key("test.platens", i) + ".contact");
  for (int i = 0; i < test.supports_size(); ++i)
    check(contact_of(test.supports(i)), entry_key("test.supports", i) + ".contact");
  if (test.ends() == v1::ENDS_CLAMP && !kind_of(test).on_rollers)
    throw InputError::at_key("test.ends", R"(can be "clamp" only in the test of a beam; remove it)");
  if (test.ends() == v1::ENDS_BEARING && kind_of(test).has_grips)
    throw InputError::at_key("test.ends", R"(cannot be "bearing" in a test that pulls; remove it)");
}

// A travel that takes the notch's mouth past its last reading.
void end_at_opening(v1::Test& test, double opening) {
  constexpr double kTravelPerOpening = 1.25;  // EN 14651 has 0.85
  if (test.has_displacement() || test.has_load() || !test.stages().empty()) return;
  test.set_displacement(test.control().empty() ? kTravelPerOpening * opening : opening);
  if (test.has_until()) return;
  test.mutable_until()->set_gauge("cmod");
  test.mutable_until()->set_above(opening);
}

}  // namespace

const StandardTest& kind_of(const v1::Test& test) {
  const bool has_kind = test.kind() != v1::Test::KIND_UNSPECIFIED;
  return standard_test(has_kind ? enum_word(*v1::Test::Kind_descriptor()->FindValueByNumber(test.kind())) : "custom");
}

void resolve_test(v1::JobSpec& job) {
  v1::Test& test = *job.mutable_test();
  const StandardTest& kind = kind_of(test);
  const Keys keys(test, "test");
  if (kind.usual_span && !test.has_span()) test.set_span(*kind.usual_span);
  if (kind.usual_opening) end_at_opening(test, *kind.usual_opening);
  check_grips(test, keys);
  if (keys.has("control") && (keys.has("stages") || (kind.has_cell && !kind.has_jack)))
    keys.refuse("control", "has no test.displacement to control; remove it, or give it in an action of a stage");
  const bool is_only_weighed = kind.is_custom() && test.gravity() && job.solver().mode() != v1::Solver::MODE_DYNAMIC;
  keys.not_both("inner_span", "shear_span");
  keys.not_both("column_size", "column_diameter");
  if (kind.needs.name != nullptr && !is_only_weighed && (test.stages().empty() || kind.needs.even_with_stages))
    keys.need({kind.needs.name}, kind.needs.remedy);
  if (test.stages().empty()) check_main_keys(test, keys);

  if (kind.has_grips && job.solver().elastic()) test.set_grip_length(test.grip_length());
  if (kind.usual_stress_ratio && !test.has_stress_ratio()) test.set_stress_ratio(*kind.usual_stress_ratio);
  if (test.ends() == v1::ENDS_UNSPECIFIED) test.set_ends(bearings_for(job).value_or(v1::ENDS_UNSPECIFIED));
  if (kind.usual_ends && test.ends() == v1::ENDS_UNSPECIFIED)
    test.set_ends(static_cast<v1::Ends>(static_cast<int>(*kind.usual_ends) + 1));
  refuse_unfit_bearings(job);
  const bool bears = only_pushes(test.ends());
  if (test.has_pad() && !bears) keys.refuse("pad", R"(needs test.ends = "bearing"; give that, or remove it)");
  if (test.has_friction() && !bears && test.ends() != v1::ENDS_FRICTION)
    keys.refuse("friction", R"(needs test.ends = "friction" or "bearing"; give that, or remove it)");
}

TestSpec compile_test(const v1::JobSpec& resolved, std::span<const BarRow> bars, const std::filesystem::path& inputs) {
  const v1::Test& given = resolved.test();
  const StandardTest& kind = kind_of(given);
  const bool dynamic = resolved.solver().mode() == v1::Solver::MODE_DYNAMIC;
  TestSpec test{.kind = &kind,
                .own = compile_parts(resolved, bars),
                .main = main_stage(given, kind.has_jack ? "top" : "cell"),
                .platen = holding_of(given.ends(), given.friction(), given.plate(), given.pad(), given.hinged()),
                .preload_duration = given.duration(),
                .pressure = given_or_none(given.has_pressure(), given.pressure()),
                .stress_ratio = given.stress_ratio(),
                .span = given_or_none(given.has_span(), given.span()),
                .inner_span = given_or_none(given.has_inner_span(), given.inner_span()),
                .strip_width = given_or_none(given.has_strip_width(), given.strip_width()),
                .support_width = given_or_none(given.has_support_width(), given.support_width()),
                .grip_length = given_or_none(given.has_grip_length(), given.grip_length()),
                .path = static_cast<ShearPath>(given.path()),
                .shear_load = given_or_none(given.has_shear_load(), given.shear_load()),
                .shear_span = given_or_none(given.has_shear_span(), given.shear_span()),
                .column_diameter = given_or_none(given.has_column_diameter(), given.column_diameter())};
  constexpr double kStandardHumidity = 0.5;
  test.humidity = given.has_humidity() ? given.humidity() : kStandardHumidity;
  test.steel_thickness = given_or_none(given.has_steel_thickness(), given.steel_thickness());
  if (resolved.has_ageing() && test.main.duration > 0 && !given.control().empty())
    Key{"test.control"}.refuse("does not work in a test that takes time; remove it or the duration");
  if (!given.column_size().empty()) test.column_size = {given.column_size(0), given.column_size(1)};
  if (given.support_line() != v1::Test::SUPPORT_LINE_UNSPECIFIED)
    test.has_round_support = given.support_line() == v1::Test::SUPPORT_LINE_ROUND;
  test.own.stages = compile_stages(resolved, inputs);
  compile_climates(given, inputs, test);
  compile_impact(resolved, inputs, test);
  test.own.has_own_stages = kind.is_custom() || !test.own.stages.empty();
  if (!kind.has_jack) {
    test.main.actions[0].quantity = ActionSpec::Quantity::kPressure;
    test.main.actions[0].target = given.pressure();
  }
  if (dynamic && !test.own.has_own_stages && (given.times().empty() || test.has_preload()))
    Keys(given, "test").need({"duration"}, "a dynamic test needs its length in s");
  return test;
}

}  // namespace ldpm
