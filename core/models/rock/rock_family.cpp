#include <algorithm>

#include "core/models/particles/ldpm_material.h"
#include "core/models/particles/particle_family.h"
#include "core/models/rock/rock_kernel.h"
#include "core/output/cell_sizes.h"

namespace ldpm {
namespace {

struct RockModel final : ParticleModel {
  void report(const std::filesystem::path& results, Summary& summary) const override {
    ParticleModel::report(results, summary);
    write_cell_sizes(results, mesh, summary);
  }
};

class RockFamily final : public ParticleFamily {
  void add_law(const MaterialSpec& spec, const MaterialEdges& edges, Material& rock) const override {
    constexpr double kSlowestStart = 20;  // times that of a rock without fissures
    add_ldpm_law<RockParameters>(spec, edges, rock);
    // Its curve first bends where the fissures close, and the loading must start slowly enough to trace that.
    const double opening = std::get<RockParameters>(spec.law).fissure_opening;
    if (opening > 0)
      rock.crushing_strain =
          std::clamp(opening / edges.longest(), rock.crushing_strain / kSlowestStart, rock.crushing_strain);
  }

  std::unique_ptr<ParticleModel> new_model() const override { return std::make_unique<RockModel>(); }
};

}  // namespace

const ModelFamily& rock_family() {
  static const RockFamily family;
  return family;
}

}  // namespace ldpm
