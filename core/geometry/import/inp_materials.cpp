#include "core/geometry/import/inp_materials.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/geometry/import/data_file.h"

namespace ldpm {
namespace {

constexpr double kRoomTemperature = 20;  // °C. A table in K or °F mostly starts above it, with the row that is wanted.

struct ElasticRow {
  ElasticConstants constants;
  double temperature;
};

bool are_equal(const ElasticConstants& a, const ElasticConstants& b) {
  return a.young_modulus == b.young_modulus && a.poisson_ratio == b.poisson_ratio;
}

bool are_alike(const InpMaterial& a, const InpMaterial& b) {
  return a.constants && b.constants && are_equal(*a.constants, *b.constants);
}

// Empty unless each line has E, ν and perhaps a temperature, which rises.
std::vector<ElasticRow> read_rows(InpScanner& scanner) {
  const auto is_number = [](const std::string& field) { return parse_inp_number(field).has_value(); };
  std::vector<ElasticRow> rows;
  while (scanner.next_data()) {
    const std::vector<std::string>& fields = scanner.fields();
    if (fields.empty()) continue;
    if (fields.size() < 2 || fields.size() > 3 || !std::ranges::all_of(fields, is_number)) return {};
    std::vector<double> numbers = scanner.numbers();
    numbers.resize(3);
    if (!rows.empty() && numbers[2] <= rows.back().temperature) return {};
    rows.push_back({{numbers[0], numbers[1]}, numbers[2]});
  }
  return rows;
}

// Abaqus interpolates between rows, and keeps to the first and the last beyond them.
ElasticRow at_room_temperature(const std::vector<ElasticRow>& rows) {
  const auto above = std::ranges::upper_bound(rows, kRoomTemperature, {}, &ElasticRow::temperature);
  if (above == rows.begin()) return rows.front();
  if (above == rows.end()) return rows.back();
  const ElasticRow& below = *std::prev(above);
  const double share = (kRoomTemperature - below.temperature) / (above->temperature - below.temperature);
  return {{std::lerp(below.constants.young_modulus, above->constants.young_modulus, share),
           std::lerp(below.constants.poisson_ratio, above->constants.poisson_ratio, share)},
          kRoomTemperature};
}

InpMaterial read_elastic(InpScanner& scanner) {
  InpMaterial material{.line = scanner.line()};
  if (!std::string_view("isotropic").starts_with(scanner.value_of("type"))) {
    material.fault = "*Elastic is not isotropic";
    return material;
  }
  const std::vector<ElasticRow> rows = read_rows(scanner);
  if (rows.empty()) {
    material.fault = "*Elastic needs the numbers E and ν on a line, with a rising temperature if there are several";
    return material;
  }
  const ElasticRow row = at_room_temperature(rows);
  material.constants = row.constants;
  if (!std::ranges::all_of(rows, [&](const ElasticRow& other) { return are_equal(other.constants, row.constants); })) {
    material.doubt = fmt::format("*Elastic depends on the temperature, and E = {:g} and ν = {:g} were taken, at {:g}°",
                                 row.constants.young_modulus, row.constants.poisson_ratio, row.temperature);
  }
  return material;
}

}  // namespace

bool InpMaterials::read(InpScanner& scanner) {
  if (scanner.keyword() == "material") {
    current_ = scanner.value_of("name");
    const InpMaterial bare{.fault = "the material has no *Elastic", .line = scanner.line()};
    if (!materials_.emplace(current_, bare).second) scanner.refuse("the material is defined twice; keep one");
  } else if (scanner.keyword() == "elastic") {
    InpMaterial& material = materials_[current_];
    if (material.constants) scanner.refuse("the material has a second *Elastic; keep one");
    const bool has_density = material.has_density;
    material = read_elastic(scanner);
    material.has_density = has_density;
  } else if (scanner.keyword() == "density") {
    materials_[current_].has_density = true;
  } else {
    return false;
  }
  return true;
}

InpMaterial InpMaterials::of(std::span<const InpSection> sections, const InpScanner& scanner) const {
  if (sections.empty()) return the_only_one();
  const InpSection& first = sections.front();
  InpMaterial material = named_by(first);
  for (const InpSection& section : sections) {
    if (section.material == first.material || are_alike(named_by(section), material)) continue;
    scanner.refuse_line(section.line, fmt::format("the sections have different materials, {} and {}; save one material "
                                                  "a file, and list each in elastic.meshes",
                                                  excerpt_of(first.material), excerpt_of(section.material)));
  }
  return material;
}

InpMaterial InpMaterials::named_by(const InpSection& section) const {
  if (const auto found = materials_.find(section.material); found != materials_.end()) return found->second;
  const std::string missing = fmt::format("the material {} is not defined", excerpt_of(section.material));
  if (!materials_.empty()) return {.fault = missing, .line = section.line};
  return {.doubt = missing + ", so the lattice's constants were taken", .line = section.line};
}

InpMaterial InpMaterials::the_only_one() const {
  if (materials_.empty()) return {};
  const InpMaterial& first = materials_.begin()->second;
  for (const auto& [name, material] : materials_) {
    if (&material == &first || are_alike(material, first)) continue;
    return {.fault = fmt::format("there are several materials, such as {} and {}, and no *Solid Section chooses one",
                                 excerpt_of(materials_.begin()->first), excerpt_of(name)),
            .line = material.line};
  }
  return first;
}

}  // namespace ldpm
