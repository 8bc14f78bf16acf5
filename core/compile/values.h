#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string_view>

#include "core/base/elasticity.h"
#include "core/geometry/mesostructure.h"
#include "core/geometry/tube.h"
#include "core/loading/specimen/specimen.h"
#include "ldpm/v1/loading.pb.h"
#include "spec/keys.h"

// Plain values from those of a job.
namespace ldpm {

using Numbers = pb::RepeatedField<double>;

template <class Value>
std::optional<Value> given_or_none(bool is_given, Value value) {
  return is_given ? std::optional(value) : std::nullopt;
}

inline Vec3 point_of(const Numbers& numbers, int index = 0) {
  return {numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

inline std::optional<Vec3> point_in(const Numbers& numbers) {
  return numbers.empty() ? std::nullopt : std::optional(point_of(numbers));
}

inline std::optional<Bounds> box_in(const Numbers& corners) {
  return corners.empty() ? std::nullopt : std::optional(bounds_of(std::array{point_of(corners), point_of(corners, 1)}));
}

// `key` is that of the table, which is a cylinder or a ring.
template <class Table>
Tube tube_of(const Table& given, const std::string& key) {
  const Keys keys(given, key);
  if (point_of(given.from()) == point_of(given.to())) keys.refuse("to", "must differ from the first point");
  if (given.inner_diameter() >= given.diameter()) keys.refuse("inner_diameter", "must be below the diameter");
  return {point_of(given.from()), point_of(given.to()), given.diameter(), given.inner_diameter()};
}

inline std::optional<Face> face_of(v1::Selection::Face face) {
  return given_or_none(face != v1::Selection::FACE_UNSPECIFIED, static_cast<Face>(face - 1));
}

inline std::optional<int> axis_of(int axis) { return given_or_none(axis != v1::AXIS_UNSPECIFIED, axis - 1); }

// `keys` is the table that holds the numbers, under `key`.
inline Vec3 unit_of(const Keys& keys, std::string_view key, const Numbers& numbers) {
  if (norm(point_of(numbers)) == 0) keys.refuse(key, "must not be zero");
  return normalized(point_of(numbers));
}

inline double millimetres_in(v1::Specimen::Unit unit) {
  constexpr std::array kMillimetres = {1.0, 1.0, 10.0, 1000.0, 25.4, 304.8, 0.001};
  return kMillimetres.at(unit);
}

// The table's own keys, and otherwise those of `lower`.
template <class Table>
ElasticConstants given_constants(const Table& table, const ElasticConstants& lower) {
  return {table.has_young_modulus() ? table.young_modulus() : lower.young_modulus,
          table.has_poisson_ratio() ? table.poisson_ratio() : lower.poisson_ratio};
}

// One of the uploaded files. Throws InputError.
std::string read_input(const std::filesystem::path& inputs, const std::string& name, std::size_t max_bytes);

}  // namespace ldpm
