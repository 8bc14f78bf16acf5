#include "core/loading/symmetry/mirrored_rig.h"

#include <algorithm>
#include <numeric>

namespace ldpm {
namespace {

constexpr double kMirrorLeeway = 1e-3;  // of an area or a load

double magnitude_of(const Pattern& pattern) {
  double sum = 0;
  for (const Term& term : pattern) sum += std::abs(term.weight);
  return sum;
}

bool is_multiple(Pattern pattern, double factor, const Pattern& other) {
  add_scaled(other, -factor, pattern);
  return magnitude_of(merged(std::move(pattern))) <= kMirrorLeeway * magnitude_of(other);
}

// Whether the second actuator always does `sign` times what the first does.
bool act_alike(const Loading& loading, std::size_t first, double sign, std::size_t second) {
  const auto is_alike = [&](const HistoryPoint& a, const HistoryPoint& b) {
    return a.fraction == b.fraction && sign * a.value == b.value;
  };
  return std::ranges::all_of(loading.stages, [&](const Stage& stage) {
    const auto own = std::ranges::find(stage.actions, first, &Action::actuator);
    const auto other = std::ranges::find(stage.actions, second, &Action::actuator);
    if (own == stage.actions.end() || other == stage.actions.end()) return own == other;
    return own->control == other->control && own->gauge == other->gauge &&
           std::ranges::equal(own->history, other->history, is_alike);
  });
}

auto manner_of(const PlatenSpec& platen) {
  return std::tuple(platen.contact, platen.friction.initial, platen.friction.residual,
                    platen.pad ? platen.pad->thickness : 0);
}

}  // namespace

MirroredRig::MirroredRig(Whole& whole, const RigSpec& spec, std::size_t part_bodies)
    : whole_(whole), loading_(whole.loading), spec_(spec) {
  match_platens(part_bodies);
  for (const int axis : whole.symmetry.axes()) {
    check_contacts(axis);
    check_supports(axis);
  }
  match_actuators();
}

Dof MirroredRig::twin_dof(Dof dof, int axis) const {
  return dof_of(whole_.twins[axis][dof / kDofsPerBody], static_cast<int>(dof % kDofsPerBody));
}

std::string MirroredRig::name_of(Dof dof) const {
  const std::size_t body = dof / kDofsPerBody;
  if (loading_.platens.contains(body))
    return "the platen \"" + spec_.platens[body - loading_.platens.first].name + "\"";
  const std::vector<Vec3>& solid = joint_positions(whole_.mesh, whole_.bodies);
  return "the node at " + place_words(body < solid.size() ? solid[body] : whole_.bars.position(body));
}

void MirroredRig::match_platens(std::size_t part_bodies) {
  const Symmetry& symmetry = whole_.symmetry;
  const PlatenBodies& platens = loading_.platens;
  const std::size_t offset = platens.first - part_bodies;
  for (std::size_t body = platens.first; body < loading_.dof_count / kDofsPerBody; ++body) {
    const Vec3 center = platens.contains(body) ? platens.centers[body - platens.first] : symmetry.middle;
    for (const int axis : symmetry.axes()) {
      std::size_t twin = body;
      if (!has_axis(symmetry.through(center), axis)) {
        const auto is_twin = [&](const Vec3& other) {
          return norm(other - symmetry.mirrored(center, 1U << axis)) < symmetry.rounding;
        };
        twin = platens.first + (std::ranges::find_if(platens.centers, is_twin) - platens.centers.begin());
        if (!platens.contains(twin) ||
            manner_of(spec_.platens[twin - platens.first]) != manner_of(spec_.platens[body - platens.first]))
          refuse_asymmetry(axis, name_of(dof_of(body, 0)) + " has no mirror image");
      }
      whole_.twins[axis].push_back(twin);
    }
    whole_.images.push_back({0, symmetry.beyond(center), platens.contains(body) ? symmetry.through(center) : 0});
  }
  for (std::size_t body = platens.first; body < whole_.images.size(); ++body) {
    std::size_t original = body;
    for (const int axis : symmetry.axes()) {
      if (has_axis(whole_.images[body].flips, axis)) original = whole_.twins[axis][original];
    }
    whole_.images[body].body = original - offset;
    if (!platens.contains(body) || whole_.images[body].planes == symmetry.planes) continue;
    const std::size_t index = body - platens.first;
    if (!platens.levers[index].empty())
      levers_[dof_of(body, main_axis(spec_.platens[index].travel))] = platens.levers[index];
  }
}

void MirroredRig::check_contacts(int axis) const {
  std::set<Dof> slaves;
  for (const Link& link : loading_.links) slaves.insert(link.slave);
  for (const Dof dof : slaves) {
    if (!whole_.is_held(dof) && !slaves.contains(twin_dof(dof, axis)))
      refuse_asymmetry(axis, "a platen holds " + name_of(dof) + ", and not its mirror image");
  }
  std::map<std::size_t, double> areas;
  for (const Bearing& bearing : loading_.bearings) {
    for (const BearingPoint& point : bearing.points) areas[bearing.body] += bearing.is_head ? 0 : point.area;
  }
  for (const Bearing& bearing : loading_.bearings) {
    const double area = areas[bearing.body];
    if (std::abs(areas[whole_.twins[axis][bearing.body]] - area) > kMirrorLeeway * area)
      refuse_asymmetry(axis, name_of(dof_of(bearing.body, 0)) + " differs in size from its mirror image");
  }
}

void MirroredRig::check_supports(int axis) {
  constexpr std::array kNames = {"ux", "uy", "uz", "rx", "ry", "rz"};
  const std::set<Dof> supports(loading_.supports.begin(), loading_.supports.end());
  std::optional<Dof> hindrance;  // to a shift
  for (const Dof dof : supports) {
    const std::size_t body = dof / kDofsPerBody;
    const bool is_across = static_cast<int>(dof % kDofsPerBody) == axis;
    const bool is_platen = loading_.platens.contains(body);
    if (body >= loading_.platens.first && !is_platen) continue;
    if (whole_.is_held(dof) || supports.contains(twin_dof(dof, axis))) {
      const PlatenSpec* platen = is_platen ? &spec_.platens[body - loading_.platens.first] : nullptr;
      const bool slides = is_platen && platen->contact == Contact::kSliding && platen->travel[axis] == 0;
      if (is_across && !slides) hindrance = dof;
    } else if (is_platen && is_across && shifts_[axis].empty()) {
      shifts_[axis] = scaled({whole_.image_of(dof)}, -1);
      released_.insert(dof);
    } else {
      refuse_asymmetry(
          axis, fmt::format("{} is held in {}, and its mirror image is not. The plane holds the specimen across itself",
                            name_of(dof), kNames[dof % kDofsPerBody]));
    }
  }
  if (hindrance && !shifts_[axis].empty())
    refuse_asymmetry(axis, name_of(*hindrance) + " is held across the plane, which moves with the platens");
}

Pattern MirroredRig::folded(const Pattern& motion) const {
  constexpr double kCancelled = 1e-10;  // of the greatest weight
  const std::size_t nodes = loading_.platens.first - (whole_.bars.prestress ? 1 : 0);
  Pattern sum;
  double greatest = 0;
  for (const auto& [dof, weight] : motion) {
    add_scaled({whole_.image_of(dof)}, weight, sum);
    const bool has_place = dof / kDofsPerBody < nodes || loading_.platens.contains(dof / kDofsPerBody);
    if (has_place && dof % kDofsPerBody < 3) add_scaled(shifts_[dof % kDofsPerBody], weight, sum);
    if (const auto lever = levers_.find(dof); lever != levers_.end()) add_scaled(folded(lever->second), -weight, sum);
    greatest = std::max(greatest, std::abs(weight));
  }
  sum = merged(std::move(sum));
  std::erase_if(sum, [&](const Term& term) { return std::abs(term.weight) <= kCancelled * greatest; });
  return sum;
}

MirroredRig::Role MirroredRig::twin_of(std::size_t actuator, int axis) const {
  const Actuator& own = loading_.actuators[actuator];
  const Dof first = own.pattern.front().index;
  if (own.is_strain) return {actuator};
  if (own.pattern.size() == 1) {
    const Dof twin = twin_dof(first, axis);
    const auto lever = levers_.find(first);
    const bool shares_lever =
        lever != levers_.end() && lever->second.size() == 1 && lever->second[0].index == twin &&
        lever->second[0].weight == -mirror_sign(static_cast<int>(first % kDofsPerBody), 1U << axis);
    if (shares_lever || (released_.contains(twin) && static_cast<int>(twin % kDofsPerBody) == axis)) return {actuator};
  }
  Pattern image;
  for (const auto& [dof, weight] : own.pattern)
    image.push_back({twin_dof(dof, axis), mirror_sign(static_cast<int>(dof % kDofsPerBody), 1U << axis) * weight});
  for (std::size_t step = 0; step < loading_.actuators.size(); ++step) {
    const std::size_t other = (actuator + step) % loading_.actuators.size();
    for (const double sign : {1.0, -1.0}) {
      if (act_alike(loading_, actuator, sign, other) && is_multiple(image, sign, loading_.actuators[other].pattern))
        return {other, sign};
    }
  }
  const bool is_platen = loading_.platens.contains(first / kDofsPerBody);
  refuse_asymmetry(axis,
                   (is_platen ? "what the stages do with " + name_of(first) : "a force, a pressure or the weight") +
                       " has no mirror image");
}

void MirroredRig::match_actuators() {
  for (std::size_t actuator = 0; actuator < loading_.actuators.size(); ++actuator) {
    Role role{actuator, 1, static_cast<double>(whole_.symmetry.copies())};
    for (const int axis : whole_.symmetry.axes()) {
      const Role twin = twin_of(actuator, axis);
      if (twin.original != actuator) role.factor /= 2;
      if (twin.original >= actuator) continue;
      role.original = roles_[twin.original].original;
      role.sign = twin.sign * roles_[twin.original].sign;
    }
    roles_.push_back(role);
  }
}

}  // namespace ldpm
