#include "core/job/report/result_doubts.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "common/text.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/loading/standard_tests/standard_tests.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

// Whether the load is then what an action has set it to.
bool is_load_prescribed(const Loading& loading, std::size_t stage) {
  const Gauge& load = loading.gauges[kLoad];
  if (load.source != Gauge::Source::kActuatorLoads) return false;
  return std::ranges::all_of(load.pattern, [&](const Term& term) {
    for (std::size_t earlier = stage + 1; earlier-- > 0;) {
      const std::vector<Action>& actions = loading.stages[earlier].actions;
      const auto action = std::ranges::find(actions, term.index, &Action::actuator);
      if (action != actions.end()) return action->control == Control::kLoad;
    }
    return true;
  });
}

// The load must fall by more than it ripples, and not because it was lowered or the platen has gone back.
bool has_fallen(const Loading& loading, const Row& peak, const Row& row) {
  std::size_t lead = kDisplacement;
  for (const Action& action : loading.stages[row.stage].actions) lead = action.gauge.value_or(lead);
  return row.gauges[kLoad] < 0.97 * peak.gauges[kLoad] &&
         std::copysign(1.0, peak.gauges[lead]) * row.gauges[lead] > 1.001 * std::abs(peak.gauges[lead]) &&
         !is_load_prescribed(loading, row.stage);
}

struct Failure {
  const Row& peak;
  const Row& shown_by;  // the first row by which the peak is known to be one
};

// The halves of a split cylinder go on carrying load, and may come to carry more. Between wide strips its load may
// not even fall as it splits, but only pause.
std::optional<Failure> first_failure(const TestRecord& record, bool is_splitting) {
  const std::span<const Row> rows = record.rows.subspan(is_splitting ? 0 : record.peak_row);
  const Row* peak = &rows.front();
  const Row* last_gain = peak;
  for (const Row& row : rows) {
    if (row.gauges[kLoad] > peak->gauges[kLoad]) peak = &row;
    if (row.gauges[kLoad] > 1.02 * last_gain->gauges[kLoad]) last_gain = &row;
    const bool has_paused = is_splitting && row.gauges[kDisplacement] > 1.12 * last_gain->gauges[kDisplacement];
    const bool has_cracked = peak->gauges[kLoad] > 0.3 * record.rows[record.peak_row].gauges[kLoad];
    if (row.collapsed || (has_cracked && (has_paused || has_fallen(record.loading, *peak, row))))
      return Failure{*peak, row};
  }
  return std::nullopt;
}

// Under confinement, a specimen may flow at its strength and never soften.
bool has_levelled_off(const TestRecord& record) {
  const double last_third = record.rows.back().gauges[kDisplacement] * 2 / 3;
  const auto row =
      std::ranges::find_if(record.rows, [&](const Row& r) { return r.gauges[kDisplacement] >= last_third; });
  return row != record.rows.end() && row->gauges[kLoad] > 0.99 * record.rows[record.peak_row].gauges[kLoad] &&
         row->energies.dissipated() > row->energies.stored.total();
}

// The cones that bonded ends confine then meet in the middle.
bool is_squat_and_bonded(const v1::Test& test, const Specimen& specimen) {
  const Vec3 size = specimen.size();
  return test.kind() == v1::Test::KIND_COMPRESSION && test.ends() == v1::ENDS_FIXED &&
         size.z < 1.5 * std::min(size.x, size.y);
}

std::string remedy_for_no_peak(const v1::Test& test) {
  if (!test.stages().empty()) return "load it further in test.stages";
  if (test.has_load()) return "raise test.load, or give test.displacement in its place";
  return test.pressure() > 0 ? "raise test.displacement. Under a high pressure there may be no peak at all"
                             : "raise test.displacement";
}

std::string remedy_for_crushed_halves(const v1::Test& test, const Failure& failure) {
  const bool is_plain_push = test.has_displacement() && test.control().empty() && test.history().empty();
  const double travel = 1.05 * failure.shown_by.gauges[kDisplacement];
  return is_plain_push ? fmt::format("end the test sooner, with test.displacement = {:.3g}", travel)
                       : fmt::format("end the test sooner, at a travel of {:.3g} mm", travel);
}

// The split then shows as no more than a knee in the curve, and the peak comes long after it.
bool is_held_by_its_strips(const v1::Test& test, const TestRecord& record) {
  if (test.kind() != v1::Test::KIND_SPLITTING || test.has_plate()) return false;
  const auto [width, diameter] = splitting_sizes(test, record.specimen);
  const Row& peak = record.rows[record.peak_row];
  const Row& elastic = *std::find_if(record.rows.data(), &peak,
                                     [&](const Row& row) { return row.gauges[kLoad] >= peak.gauges[kLoad] / 4; });
  const auto secant = [](const Row& row) { return row.gauges[kLoad] / row.gauges[kDisplacement]; };
  return width > 0.15 * diameter && secant(peak) < 2 * secant(elastic) / 3;
}

bool has_broken_at_an_end(const TestRecord& record) {
  const double travel = record.rows.back().gauges[kDisplacement];
  return std::ranges::any_of(std::array{Face::kBottom, Face::kTop}, [&](Face end) {
    return end_layer_stretch(record.specimen, end, record.displacements) > travel / 2;
  });
}

bool is_crushed_with_fibres(const v1::JobSpec& job) {
  const auto is_dosed = [](const v1::Fibres& fibres) { return fibres.volume_fraction() > 0 || fibres.dosage() > 0; };
  const v1::Test::Kind kind = job.test().kind();
  return (kind == v1::Test::KIND_COMPRESSION || kind == v1::Test::KIND_BIAXIAL) &&
         std::ranges::any_of(job.fibres(), is_dosed);
}

std::vector<std::string> failure_warnings(const v1::Test& test, const TestRecord& record) {
  constexpr const char* kLabPlatens =
      "set test.ends = \"friction\" for a lab's steel platens, or \"sliding\" for "
      "lubricated ones";
  const bool is_confined = is_squat_and_bonded(test, record.specimen);
  const std::optional<Failure> failure = first_failure(record, test.kind() == v1::Test::KIND_SPLITTING);
  if (!failure) {
    if (test.pressure() > 0 && has_levelled_off(record)) return {};
    return {fmt::format(
        "no peak was passed, so the run has not found the strength, but only the greatest stress so far; {}{}",
        remedy_for_no_peak(test),
        is_confined ? fmt::format(". Bonded ends may keep so squat a specimen from ever failing; {}", kLabPlatens)
                    : "")};
  }
  if (record.rows[record.peak_row].gauges[kLoad] > 1.1 * failure->peak.gauges[kLoad]) {
    return {fmt::format(
        "the specimen split at {:.4g} MPa, and the strength shown is that of its halves as they are crushed; {}",
        failure->peak.gauges[kStress], remedy_for_crushed_halves(test, *failure))};
  }
  if (is_held_by_its_strips(test, record)) {
    return {
        "rigid strips this wide hold the halves together after they have split, so the strength is well above a lab's; "
        "set test.strip_width to a tenth of the diameter, with a finer mix.min_size if it needs that"};
  }
  if (const double least = least_default_strip_width(record.specimen); test.kind() == v1::Test::KIND_SPLITTING &&
                                                                       test.has_plate() && test.has_strip_width() &&
                                                                       test.strip_width() < least) {
    return {
        fmt::format("test.plate covers strips this narrow only in patches, which lowers the strength; leave it out, or "
                    "raise test.strip_width to {:.3g} mm",
                    1.005 * least)};
  }
  if (is_confined) {
    return {
        fmt::format("bonded ends confine so squat a specimen, so its strength is well above a lab's; {}", kLabPlatens)};
  }
  if (test.kind() == v1::Test::KIND_TENSION && has_broken_at_an_end(record)) {
    return {
        "the specimen broke in the flat layer at a platen and not in the material, which lowers the strength and "
        "the fracture energy; hold more of its ends with test.grip_length, or cut a notch"};
  }
  return {};
}

}  // namespace

bool has_reached_peak(const v1::JobSpec& job, const TestRecord& record) {
  if (job.solver().elastic() || record.rows[record.peak_row].gauges[kLoad] <= 0) return false;
  const v1::Test& test = job.test();
  return first_failure(record, test.kind() == v1::Test::KIND_SPLITTING) ||
         (test.kind() == v1::Test::KIND_TRIAXIAL && test.pressure() > 0 && has_levelled_off(record));
}

std::optional<std::string> missing_strength_warning(const v1::JobSpec& job, const Specimen& specimen) {
  if (job.test().kind() != v1::Test::KIND_SPLITTING || job.solver().elastic() || splits_as_a_solid(specimen))
    return std::nullopt;
  return "the splitting strength is left out, because 2P/(πDL) holds only for a solid cylinder or box, and this "
         "specimen "
         "has a hole or a notch; use the peak load with the formula for its shape";
}

std::vector<std::string> strength_warnings(const v1::JobSpec& job, const TestRecord& record) {
  std::vector<std::string> warnings = failure_warnings(job.test(), record);
  if (is_crushed_with_fibres(job)) {
    warnings.emplace_back(
        "fibres confine the lattice more than they do real concrete, so this strength is too high unless the "
        "material was fitted to such a test with the fibres in its job");
  }
  return warnings;
}

bool defines_stress(const v1::JobSpec& job, const Specimen& specimen, const Loading& loading) {
  const auto is_stress = [](const v1::Gauge& gauge) { return lower_case(gauge.name()) == "stress"; };
  const bool is_standard = job.test().kind() != v1::Test::KIND_CUSTOM && jack_use(job.test()) != JackUse::kIdle;
  if (is_standard || std::ranges::any_of(job.test().gauges(), is_stress)) return true;
  if (loading.actuators[loading.lead].is_strain) return true;
  std::vector<bool> is_borne(loading.dof_count);
  for (const Dof dof : loading.supports) is_borne[dof] = true;
  for (const Link& link : loading.links) is_borne[link.slave] = true;
  std::array<bool, kDofsPerBody> is_driven{};
  for (const Term& term : loading.actuators[loading.lead].pattern) {
    if (term.weight != 0) is_borne[term.index] = is_driven[term.index % kDofsPerBody] = true;
  }
  const auto is_covered = [&](int axis, int side) {
    const std::vector<NodeIndex> nodes = specimen.nodes({.face = static_cast<Face>(2 * axis + side)});
    return !nodes.empty() && std::ranges::all_of(nodes, [&](NodeIndex node) { return is_borne[dof_of(node, axis)]; });
  };
  return std::ranges::any_of(std::array{0, 1, 2},
                             [&](int axis) { return is_driven[axis] && is_covered(axis, 0) && is_covered(axis, 1); });
}

bool is_led_by_a_turn(const Loading& loading) {
  const Pattern& pattern = loading.gauges[kDisplacement].pattern;
  return !pattern.empty() &&
         std::ranges::all_of(pattern, [](const Term& term) { return term.index % kDofsPerBody >= 3; });
}

}  // namespace ldpm
