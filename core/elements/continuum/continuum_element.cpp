#include "core/elements/continuum/continuum_element.h"

#include <map>

#include "core/base/state_archive.h"
#include "core/elements/continuum/part_creep.h"
#include "core/elements/continuum/tet_stiffness.h"
#include "core/geometry/tet_faces.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

Patch elastic_patch(std::span<const Vec3> positions, const ElasticPart& part, std::span<const double> displacements,
                    std::span<const double> stressing) {
  Mesostructure own;
  std::map<NodeIndex, NodeIndex> numbers;
  std::vector<float> shifts;
  std::vector<float> stresses;
  for (Tet tet : part.tets) {
    for (const double value : stress_in(positions, part, own.tets.size(), stressing))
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
  Continuum(const ElasticBodies& bodies, const ElasticRegions& regions)
      : bodies_(bodies), regions_(regions), creep_(bodies) {}

  void add_forces(const Step& step, std::span<double> forces) override {
    std::span<const double> stressing = creep_.follow(step);
    if (linear_gain_ != 1) {
      scaled_.assign(step.displacements.begin(), step.displacements.end());
      for (double& value : scaled_) value *= linear_gain_;
      stressing = scaled_;
    }
    energy_ = regions_.add_forces(step.displacements, forces, scratch_, stressing);
  }

  void age(const AgeTurn& turn, AgeTally& /*tally*/) override { creep_.turn(turn); }
  std::span<const double> channel(GaugeChannel wanted) const override {
    return wanted == kStressingChannel ? creep_.stressing() : std::span<const double>();
  }
  void transfer(StateArchive& archive) override { archive(creep_, peak_stressing_); }
  void keep_peak() override { peak_stressing_.assign(creep_.stressing().begin(), creep_.stressing().end()); }

  void add_energies(Energies& energies) override {
    energies.internal_work.normal += energy_;
    energies.stored.normal += energy_;
  }

  std::unique_ptr<Element> linearised(Stiffness which) const override {
    auto linear = std::make_unique<Continuum>(bodies_, regions_);
    if (which == Stiffness::kInitial) linear->linear_gain_ = creep_.gain();
    return linear;
  }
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
      const std::span<const double> kept = sink.moment == Moment::kPeak ? peak_stressing_ : creep_.stressing();
      const std::vector<double> stressing = kept.empty() ? std::vector<double>() : regions_.recovered(kept);
      for (const ElasticPart& part : bodies_.parts)
        take(elastic_patch(bodies_.positions, part, sink.displacements,
                           part.is_concrete() && !kept.empty() ? stressing : sink.displacements));
    });
  }

 private:
  const ElasticBodies& bodies_;
  const ElasticRegions& regions_;
  PartCreep creep_;
  std::vector<double> peak_stressing_;
  double linear_gain_ = 1;  // of the concrete in a linear copy
  std::vector<double> scaled_;
  std::vector<double> scratch_;
  double energy_ = 0;
};

}  // namespace

std::unique_ptr<Element> make_continuum(const ElasticBodies& bodies, const ElasticRegions& regions) {
  return std::make_unique<Continuum>(bodies, regions);
}

}  // namespace ldpm
