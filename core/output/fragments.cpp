#include "core/output/fragments.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "common/files.h"
#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/fragment_law.h"
#include "core/mechanics/orientation.h"

namespace ldpm {
namespace {

struct Fragment {
  double mass = 0;  // kg
  Vec3 moment;      // of that mass about the origin
  Vec3 momentum;
  std::size_t nodes = 0;
};

std::vector<Fragment> fragments_of(const Model& model, std::span<const double> displacements,
                                   std::span<const double> velocities) {
  constexpr double kKilogramsPerTonne = 1000;
  const Mesostructure& mesh = model.mesh;
  boost::disjoint_sets_with_storage<> pieces(mesh.positions.size());
  for (const Tet& tet : mesh.tets) {
    for (const auto& ends : kTetEdges) {
      const NodeIndex from = tet[ends[0]];
      const NodeIndex to = tet[ends[1]];
      const Vec3 line = mesh.positions[to] - mesh.positions[from];
      if (norm(corotated({displacements, from}, {displacements, to}, line)[1].shift) < kPartedJump)
        pieces.union_set(from, to);
    }
  }
  std::vector<Fragment> fragments(mesh.positions.size());
  const std::vector<Cell> cells = cells_of(mesh);
  for (NodeIndex node = 0; node < cells.size(); ++node) {
    const double mass = kKilogramsPerTonne * kTonnesPerCubicMillimetre * model.settings.density * cells[node].volume;
    Fragment& own = fragments[pieces.find_set(node)];
    own = {own.mass + mass, own.moment + mass * (mesh.positions[node] + Motion(displacements, node).shift),
           own.momentum + mass * Motion(velocities, node).shift, own.nodes + 1};
  }
  std::erase_if(fragments, [](const Fragment& fragment) { return fragment.nodes == 0; });
  std::ranges::stable_sort(fragments, std::greater(), &Fragment::mass);
  return fragments;
}

}  // namespace

Summary write_fragments(const std::filesystem::path& folder, const Model& model, std::span<const double> displacements,
                        std::span<const double> velocities) {
  const std::vector<Fragment> fragments = fragments_of(model, displacements, velocities);
  std::string csv = "mass_kg,nodes,x_mm,y_mm,z_mm,vx_m_per_s,vy_m_per_s,vz_m_per_s,speed_m_per_s\n";
  double mass = 0;
  for (const Fragment& fragment : fragments) {
    const Vec3 centre = fragment.moment / fragment.mass;
    const Vec3 velocity = fragment.momentum / (1000 * fragment.mass);
    csv += fmt::format("{:.9g},{},{:.6g},{:.6g},{:.6g},{:.9g},{:.9g},{:.9g},{:.6g}\n", fragment.mass, fragment.nodes,
                       centre.x, centre.y, centre.z, velocity.x, velocity.y, velocity.z, norm(velocity));
    mass += &fragment == &fragments.front() ? 0 : fragment.mass;
  }
  replace_file(folder / "fragments.csv", csv);
  return {{"fragments", std::uint64_t{fragments.size() - 1}}, {"fragment_mass_kg", mass}};
}

}  // namespace ldpm
