#pragma once

#include <memory>
#include <vector>

#include "core/elements/bars/bar_ageing.h"
#include "core/elements/bars/bar_mesh.h"
#include "core/elements/bars/corotated_bars.h"
#include "core/elements/bars/rib_wedge.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The axial force in each beam, N.
inline constexpr GaugeChannel kBarForceChannel{"bar forces"};

// All the bars of a model, with their ties to the concrete.
class Bars final : public Element {
 public:
  // `mesh` must outlive it. The ties are as stiff as concrete of this modulus.
  Bars(const BarMesh& mesh, double concrete_modulus);
  // For a run with finite rotations. `positions` are those of the concrete's nodes.
  void corotate(std::span<const Vec3> positions) { frames_.emplace(mesh_, positions); }

  void add_forces(const Step& step, std::span<double> forces) override;
  std::span<const double> channel(GaugeChannel wanted) const override {
    return wanted == kBarForceChannel ? std::span(axial_forces_) : std::span<const double>();
  }
  void age(const AgeTurn& turn, AgeTally& tally) override;
  void add_energies(Energies& energies) override;
  void transfer(StateArchive& archive) override;
  std::unique_ptr<Element> linearised(Stiffness which) const override;
  void add_stiffness(const StiffnessSink& sink) const override;
  void add_masses(std::span<double> masses) const override;
  double elastic_share(std::span<const double> displacements) const override;
  double brittle_use() const override;
  bool has_yet_to_yield() const override;
  void keep_peak() override { peak_beams_ = beams_; }
  void write_fields(FieldSink& sink) override;
  Summary figures() const override;

 private:
  struct BeamState {
    std::array<double, 6> strain{};
    std::array<double, 6> stress{};
    std::array<double, 6> plastic_strain{};
    double largest_stress = 0;
    double rate = 0;  // of its stretch, 1/s
    double work = 0;  // per volume
    bool is_broken = false;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(strain, stress, plastic_strain, largest_stress, rate, work, is_broken);
    }
  };

  struct TieState {
    Vec3 force;
    Vec3 offset;   // across the bar, mm
    Vec3 bearing;  // across the bar, N
    double slip = 0;
    double largest_slip = 0;
    double pull = 0;  // along the bar, N
    double pull_work = 0;
    double bearing_work = 0;
    RibWedge wedge;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(force, offset, bearing, slip, largest_slip, pull, pull_work, bearing_work, wedge);
    }
  };

  // In N/mm.
  struct TieRates {
    double along;
    double across;
    double radial = 0;
  };

  const BarMesh& moving() const { return frames_ ? frames_->mesh() : mesh_; }
  void add_small_forces(const Step& step, std::span<double> forces);
  void update_beam(std::size_t index, const Step& step);
  void update_tie(std::size_t index, std::span<const double> displacements);
  const BarKind& kind_of(const BarTie& tie) const { return mesh_.kinds[mesh_.beams[tie.beam].kind]; }
  double volume_of(const Beam& beam) const { return mesh_.kinds[beam.kind].area() * beam.length * beam.share; }

  const BarMesh& mesh_;
  std::optional<CorotatedBars> frames_;
  double concrete_modulus_;
  bool is_linear_ = false;
  bool has_closed_wedges_ = false;  // in a linear one
  std::vector<TieRates> rates_;
  std::vector<BeamState> beams_;
  std::vector<TieState> ties_;
  std::vector<double> axial_forces_;
  std::vector<FreeStretch> free_stretches_;  // empty unless time passes
  std::vector<NodeIndex> tie_nodes_;         // counted from the first node of the bars
  std::vector<bool> is_at_break_;            // of each of those nodes
  std::vector<BeamState> peak_beams_;
};

}  // namespace ldpm
