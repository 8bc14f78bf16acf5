#include "core/elements/continuum/continuum_element.h"

#include <map>

#include "core/elements/continuum/tet_stiffness.h"
#include "core/geometry/tet_faces.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

Patch elastic_patch(std::span<const Vec3> positions, const ElasticPart& part, std::span<const double> displacements) {
  Mesostructure own;
  std::map<NodeIndex, NodeIndex> numbers;
  std::vector<float> shifts;
  std::vector<float> stresses;
  for (Tet tet : part.tets) {
    for (const double value : stress_in(positions, part, own.tets.size(), displacements))
      stresses.push_back(static_cast<float>(value));
    for (NodeIndex& node : tet) {
      const auto [entry, is_new] = numbers.emplace(node, numbers.size());
      if (is_new) {
        own.positions.push_back(positions[node]);
        append(shifts, Motion(displacements, node).shift);
      }
      node = entry->second;
    }
    own.tets.push_back(tet);
  }
  Patch patch = tets_of(own);
  patch.point_fields.push_back({"displacement", 3, std::move(shifts)});
  patch.element_fields.push_back({"stress", kTensorParts.size(), std::move(stresses)});
  return patch;
}

class Continuum final : public Element {
 public:
  Continuum(const ElasticBodies& bodies, const ElasticRegions& regions) : bodies_(bodies), regions_(regions) {}

  void add_forces(const Step& step, std::span<double> forces) override {
    energy_ = regions_.add_forces(step.displacements, forces, scratch_);
  }

  void add_energies(Energies& energies) override {
    energies.internal_work.normal += energy_;
    energies.stored.normal += energy_;
  }

  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override { return make_continuum(bodies_, regions_); }
  void add_stiffness(const StiffnessSink& sink) const override { regions_.add_stiffness(sink); }

  void add_masses(std::span<double> masses) const override {
    for (const ElasticPart& part : bodies_.parts) {
      for (const Tet& tet : part.tets) {
        const double mass = part.density * kTonnesPerCubicMillimetre * std::abs(signed_volume(bodies_.positions, tet));
        for (int k = 0; k < 12; ++k) masses[dof_of(tet[k / 3], k % 3)] += mass / 4;
      }
    }
  }

  void write_fields(FieldSink& sink) override {
    if (bodies_.parts.empty()) return;
    sink.add("elastic", [&](const PatchSink& take) {
      for (const ElasticPart& part : bodies_.parts) take(elastic_patch(bodies_.positions, part, sink.displacements));
    });
  }

 private:
  const ElasticBodies& bodies_;
  const ElasticRegions& regions_;
  std::vector<double> scratch_;
  double energy_ = 0;
};

}  // namespace

std::unique_ptr<Element> make_continuum(const ElasticBodies& bodies, const ElasticRegions& regions) {
  return std::make_unique<Continuum>(bodies, regions);
}

}  // namespace ldpm
