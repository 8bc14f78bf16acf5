#include "core/elements/contact/striker_contact.h"

#include <algorithm>

#include "core/base/elasticity.h"
#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/contact/touch.h"
#include "core/mechanics/line_patch.h"
#include "core/mechanics/orientation.h"

namespace ldpm {
namespace {

class StrikerContact final : public Element {
 public:
  StrikerContact(std::vector<Striker> strikers, std::vector<Sphere> nodes, std::vector<double> masses)
      : strikers_(std::move(strikers)),
        nodes_(std::move(nodes)),
        masses_(std::move(masses)),
        found_((nodes_.size() + kBlock - 1) / kBlock),
        loads_(strikers_.size()) {
    add_masses(masses_);
    for (const Sphere& node : nodes_) reach_ = std::max(reach_, 2 * node.radius);
  }

  void add_forces(const Step& step, std::span<double> forces) override {
    parallel_for(found_.size(), 1, [&](std::size_t block) {
      found_[block].clear();
      for (const Striker& striker : strikers_) find(striker, block, step);
    });
    touches_.apply(found_, step, forces);
    weights_work_ = 0;
    for (std::size_t i = 0; i < strikers_.size(); ++i) {
      const Striker& striker = strikers_[i];
      loads_[i] = 0;
      for (const Touch& touch : touches_.present())
        loads_[i] += touch.bodies[0] == striker.body ? dot(touch.force, striker.direction) : 0;
      if (!striker.falls) continue;
      forces[dof_of(striker.body, 2)] += kGravity * striker.mass;
      weights_work_ -= kGravity * striker.mass * step.displacements[dof_of(striker.body, 2)];
    }
  }

  std::span<const double> channel(GaugeChannel wanted) const override {
    return wanted == kStrikerForceChannel ? std::span(loads_) : std::span<const double>();
  }
  void add_energies(Energies& energies) override {
    touches_.add_energies(energies);
    energies.external_work += weights_work_;
  }
  void transfer(StateArchive& archive) override { archive(touches_, loads_, weights_work_); }
  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override { return nullptr; }
  void add_stiffness(const StiffnessSink& /*sink*/) const override {}

  void add_masses(std::span<double> masses) const override {
    for (const Striker& striker : strikers_) {
      for (int k = 0; k < kDofsPerBody; ++k) masses[dof_of(striker.body, k)] = k < 3 ? striker.mass : striker.inertia;
    }
  }

  // Each is a thick line from its tip to its tail.
  void write_fields(FieldSink& sink) override {
    sink.add("strikers", [&](const PatchSink& take) {
      LinePatch lines;
      for (const Striker& striker : strikers_) {
        const Motion motion(sink.displacements, striker.body);
        const auto end = [&](double side) {
          const Vec3 arm = side * striker.length / 2 * striker.direction;
          return LinePatch::End{striker.centre() + arm, motion.shift + Orientation::of(motion.turn).turned(arm) - arm};
        };
        lines.add(end(1), end(-1), striker.diameter, 0);
      }
      take(std::move(lines).finish());
    });
  }

 private:
  static constexpr std::size_t kBlock = 2048;
  // The stable step leaves room for 0.76.
  static constexpr double kStiffnessShare = 0.25;

  void find(const Striker& striker, std::size_t block, const Step& step) {
    const Motion motion(step.displacements, striker.body);
    const Orientation turn = Orientation::of(motion.turn);
    const Vec3 centre = striker.centre();
    for (NodeIndex node = kBlock * block; node < std::min(nodes_.size(), kBlock * (block + 1)); ++node) {
      const auto& [start, radius] = nodes_[node];
      const Vec3 arm = start + Motion(step.displacements, node).shift - centre - motion.shift;
      const Vec3 place = centre + (striker.inertia > 0 ? turn.inverse().turned(arm) : arm);
      const double overlap = radius - striker.distance_to(place, reach_);
      if (overlap <= 0 || masses_[dof_of(node, 0)] == 0) continue;
      Touch& touch = found_[block].emplace_back(Touch{{static_cast<NodeIndex>(striker.body), node}, {arm, Vec3{}}});
      ContactLaw{kStiffnessShare, striker.friction}.press(turn.turned(striker.normal_at(place, reach_)), overlap,
                                                          masses_, step, touch);
    }
  }

  const std::vector<Striker> strikers_;
  const std::vector<Sphere> nodes_;
  std::vector<double> masses_;
  double reach_ = 1;  // mm
  std::vector<std::vector<Touch>> found_;
  Touches touches_;
  std::vector<double> loads_;
  double weights_work_ = 0;
};

}  // namespace

std::unique_ptr<Element> make_striker_contact(std::vector<Striker> strikers, std::vector<Sphere> nodes,
                                              std::vector<double> masses) {
  return std::make_unique<StrikerContact>(std::move(strikers), std::move(nodes), std::move(masses));
}

}  // namespace ldpm
