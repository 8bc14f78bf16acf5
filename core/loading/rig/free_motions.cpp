#include "core/loading/rig/free_motions.h"

#include <algorithm>
#include <cassert>

#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

constexpr double kModeRounding = 1e-6;  // of a mode, whose components are about 1
// The work of some forces on a mode, over what they would do if each pushed the way that its node goes.
constexpr double kLeastDrive = 1e-4;

}  // namespace

FreeMotions::FreeMotions(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading)
    : specimen_(&specimen), bodies_(&bodies), platens_(loading.platens), first_plate_node_(loading.first_plate_node) {
  plate_bodies_.resize(loading.dof_count / kDofsPerBody - first_plate_node_);
  std::size_t body_count = 1 + platens_.count;
  for (const ElasticPart& part : bodies.parts) {
    if (!part.key.empty()) continue;
    const auto is_glued = [&](const Tet& tet) { return std::ranges::min(tet) < platens_.first; };
    const std::size_t body = std::ranges::any_of(part.tets, is_glued) ? 0 : body_count++;
    for (const Tet& tet : part.tets) {
      for (const NodeIndex node : tet) {
        if (node >= first_plate_node_) plate_bodies_[node - first_plate_node_] = body;
      }
    }
  }
  const std::size_t size = dof_of(body_count, 0);
  for (std::size_t i = 0; i < size; ++i) modes_.emplace_back(size)[i] = 1;

  for (const Dof dof : loading.supports) hold(dof);
  for (auto link = loading.links.begin(); link != loading.links.end();) {
    const Link& first = *link;
    Pattern relation = {{first.slave, -1}};
    for (; link != loading.links.end() && link->slave == first.slave; ++link)
      relation.push_back({link->master, link->weight});
    const bool is_within_specimen = first.is_tie && first.slave < dof_of(platens_.first, 0);
    if (has_stiffness(first.slave) && !is_within_specimen) hold_at_zero(relation);
  }
  for (const FrictionContact& contact : loading.contacts) {
    for (const Pattern& slide : contact.slide) hold_at_zero(slide);
  }
  for (const Bearing& bearing : loading.bearings) {
    for (const BearingPoint& point : bearing.points) {
      hold_at_zero(point.squeeze);
      for (const Pattern& slide : point.slide) hold_at_zero(slide);
    }
  }
}

Pattern FreeMotions::components_of(Dof dof) const {
  const NodeIndex node = dof / kDofsPerBody;
  const int component = static_cast<int>(dof % kDofsPerBody);
  const double size = norm(specimen_->size());
  const double scale = component < 3 ? 1 : 1 / size;
  if (platens_.contains(node)) return {{dof_of(1 + node - platens_.first, component), scale}};
  const bool is_of_plate = node >= first_plate_node_;
  const Vec3& position = is_of_plate ? bodies_->positions[node] : specimen_->position(node);
  const std::size_t body = is_of_plate ? plate_bodies_[node - first_plate_node_] : 0;
  return scaled(rigid_motion(body, (position - specimen_->middle()) / size, component), scale);
}

bool FreeMotions::has_stiffness(Dof dof) const {
  const NodeIndex node = dof / kDofsPerBody;
  if (platens_.contains(node)) return true;
  if (node >= specimen_->node_count() && node < first_plate_node_) return false;  // It is imposed, and has no place.
  if (dof % kDofsPerBody < 3) return true;
  if (specimen_->is_in_lattice(node)) return specimen_->mesh().tessellation != Tessellation::kCarrier;
  return node >= specimen_->positions().size() && node < platens_.first;
}

void FreeMotions::hold(Dof dof) {
  if (has_stiffness(dof)) hold_at_zero({{dof, 1}});
}

void FreeMotions::hold_turn(int axis) { keep_at_zero({{dof_of(0, 3 + axis), 1}}); }

void FreeMotions::hold_at_zero(const Pattern& relation) {
  Pattern components;
  for (const Term& term : relation) add_scaled(components_of(term.index), term.weight, components);
  keep_at_zero(components);
}

// One step of Gaussian elimination: the mode that offends most is used up to mend the others.
void FreeMotions::keep_at_zero(const Pattern& components) {
  double scale = 0;
  for (const Term& term : components) scale = std::max(scale, std::abs(term.weight));
  const auto offence = [&](const Mode& mode) { return std::abs(dot(components, mode)); };
  const auto worst = std::ranges::max_element(modes_, {}, offence);
  if (worst == modes_.end() || offence(*worst) <= kModeRounding * scale) return;
  const Mode pivot = std::move(*worst);
  modes_.erase(worst);
  for (Mode& mode : modes_) {
    const double factor = dot(components, mode) / dot(components, pivot);
    for (std::size_t i = 0; i < mode.size() && factor != 0; ++i) mode[i] -= factor * pivot[i];
    assert(offence(mode) <= kModeRounding * scale);
  }
}

const FreeMotions::Mode* FreeMotions::driven_by(const Pattern& forces) const {
  const double size = norm(specimen_->size());
  for (const Mode& mode : modes_) {
    double work = 0;
    double least = 0;
    for (const auto& [dof, force] : forces) {
      const int axis = static_cast<int>(dof % 3);
      Vec3 motion;
      for (int k = 0; k < 3; ++k) motion[k] = dot(components_of(dof - axis + k), mode);
      work += force * motion[axis];
      least += std::abs(force) * (kLeastDrive * norm(motion) + kModeRounding / (dof % kDofsPerBody < 3 ? 1 : size));
    }
    if (std::abs(work) > least) return &mode;
  }
  return nullptr;
}

bool FreeMotions::moves(const Mode& mode, Dof dof) const {
  const Pattern components = components_of(dof);
  return std::abs(dot(components, mode)) > kModeRounding * components.front().weight;
}

}  // namespace ldpm
