#include <fmt/core.h>

#include <algorithm>

#include "core/compile/tables.h"
#include "core/geometry/import/inp_file.h"

namespace ldpm {
namespace {

// A mesh whose size is so far from the specimen's has the wrong unit.
void check_scale(const ElasticSpec::Mesh& file, const Vec3& specimen_extent) {
  constexpr double kMostRatio = 100;
  constexpr double kSmallestPad = 5;  // mm, which a long beam may well have
  const auto [low, high] = bounds_of(file.mesh.positions);
  const double size = norm(high - low);
  const double specimen = norm(specimen_extent);
  if (size >= std::min(kSmallestPad, specimen / kMostRatio) && size <= kMostRatio * specimen) return;
  file.key.refuse("unit",
                  fmt::format("makes the mesh {:.3g} mm across, beside a specimen of {:.0f} mm; give the unit of "
                              "length of its file, such as \"{}\"",
                              size, specimen, size < specimen ? "m" : "mm"));
}

// Abaqus has no units. Only N, mm and MPa, or N, m and Pa, are usual enough to be assumed.
std::optional<double> in_megapascals(double modulus, v1::Specimen::Unit unit) {
  if (unit == v1::Specimen::UNIT_M && modulus >= 1e9 && modulus <= 1e13) return modulus / 1e6;  // Less may be kPa.
  if (millimetres_in(unit) == 1 && modulus >= 1 && modulus <= 1e7) return modulus;
  return std::nullopt;
}

// Fills in the constants that the job does not give.
void adopt_material(const InpMaterial& material, const v1::ElasticMesh& given, ElasticSpec::Mesh& file,
                    std::vector<std::string>& doubts) {
  ElasticConstants& constants = file.constants;
  if (!std::isnan(constants.young_modulus) && !std::isnan(constants.poisson_ratio)) return;
  const auto problem = [&](const std::string& cause, const char* keys) {
    return InputError::in_file(given.file(), material.line,
                               fmt::format("{}; give {} in {}", cause, keys, file.key.path));
  };
  constexpr const char* kBoth = "young_modulus and poisson_ratio";
  if (!material.fault.empty()) throw problem(material.fault, kBoth);
  if (!material.doubt.empty()) doubts.emplace_back(problem(material.doubt, kBoth).what());
  if (!material.constants) return;
  const auto [modulus, ratio] = *material.constants;
  if (std::isnan(constants.poisson_ratio)) {
    if (!(ratio > -1 && ratio < 0.5)) throw problem("*Elastic needs ν above -1 and below 0.5", "poisson_ratio");
    constants.poisson_ratio = ratio;
  }
  if (!std::isnan(constants.young_modulus)) return;
  const std::optional<double> megapascals = in_megapascals(modulus, given.unit());
  if (!megapascals) {
    throw problem(fmt::format("*Elastic needs E in MPa, from 1 to 1e7, or with unit = \"m\" in Pa, from 1e9; the unit "
                              "of {:g} is not clear",
                              modulus),
                  "young_modulus");
  }
  constants.young_modulus = *megapascals;
  // From a soft plastic to diamond. A modulus in GPa is below that, and one in psi above it.
  if (*megapascals < 500 || *megapascals > 1.3e6) {
    const std::string doubt = fmt::format("E was read as {:g} MPa, which few solids have", *megapascals);
    doubts.emplace_back(problem(doubt, "young_modulus").what());
  }
}

Condensation condensation_of(const v1::JobSpec& resolved) {
  const v1::Elastic::Condense wish = resolved.elastic().condense();
  if (wish == v1::Elastic::CONDENSE_NEVER || resolved.solver().mode() == v1::Solver::MODE_DYNAMIC)
    return Condensation::kNever;
  return wish == v1::Elastic::CONDENSE_ALWAYS ? Condensation::kAlways : Condensation::kWhereFaster;
}

ElasticSpec::Mesh read_elastic_mesh(const v1::JobSpec& resolved, int index, const std::filesystem::path& inputs,
                                    const Vec3& specimen_extent, Notices& notices) {
  const v1::ElasticMesh& given = resolved.elastic().meshes(index);
  InpMesh inp = parse_inp(read_input(inputs, given.file(), kMaxInpBytes), given.file());
  ElasticSpec::Mesh file{
      {entry_key("elastic.meshes", index)},
      given.file(),
      std::move(inp.mesh),
      given_constants(given, given_constants(resolved.elastic(), {NAN, NAN})),
      given.has_tensile_strength() ? given.tensile_strength() : resolved.material().tensile_strength()};
  for (Vec3& position : file.mesh.positions) {
    position = millimetres_in(given.unit()) * position;
    if (given.mirror() != v1::ElasticMesh::MIRROR_UNSPECIFIED) position[given.mirror() - 1] *= -1;
    if (!given.offset().empty()) position += point_of(given.offset());
  }
  check_scale(file, specimen_extent);
  std::vector<std::string> doubts;
  adopt_material(inp.material, given, file, doubts);
  if (inp.material.has_density && resolved.solver().mode() == v1::Solver::MODE_DYNAMIC) {
    doubts.push_back(fmt::format("{}: *Density is not read; the mesh has material.density, {:g} kg/m³", given.file(),
                                 resolved.material().density()));
  }
  for (const std::string& text : doubts) notices.push_back({"elastic-mesh-doubt", file.key.path, text});
  return file;
}

}  // namespace

void check_elastic(const v1::JobSpec& job) {
  const Keys keys(job.elastic(), "elastic");
  if (job.elastic().condense() == v1::Elastic::CONDENSE_ALWAYS && job.solver().mode() == v1::Solver::MODE_DYNAMIC) {
    keys.refuse("condense", "would take the inertia out of a dynamic run; remove it");
  }
  if (keys.has("element_size")) keys.need({"lattice_box"}, "elastic.element_size is for the specimen outside it");
  if ((keys.has("young_modulus") || keys.has("poisson_ratio")) && !keys.has("meshes")) {
    keys.need({"lattice_box"}, "mark the part that may crack, or list elastic.meshes");
  }
}

ElasticSpec compile_elastic(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                            const SpecimenSpec& specimen, Notices& notices) {
  ElasticSpec spec{given_constants(resolved.elastic(), {NAN, NAN}), condensation_of(resolved)};
  for (int i = 0; i < resolved.elastic().meshes_size(); ++i) {
    const auto [low, high] =
        specimen.shape ? measures_of(*specimen.shape).bounds : bounds_of(specimen.imported.positions);
    spec.meshes.push_back(read_elastic_mesh(resolved, i, inputs, high - low, notices));
  }
  return spec;
}

}  // namespace ldpm
