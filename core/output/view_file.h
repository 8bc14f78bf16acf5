#pragma once

#include <filesystem>
#include <span>

#include "core/geometry/mesostructure.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// A snapshot in the compact form that the web client draws; docs/results.md gives the format. Whatever the specimen's
// size, it keeps no more than a browser can turn smoothly: the largest aggregates and the most damaged facets.
class ViewFile {
 public:
  static constexpr std::size_t kMaxAggregates = 150'000;
  static constexpr std::size_t kMaxFacets = 300'000;  // of those in tension, and again of those in compression

  // `displacements` has six entries for each of `positions`.
  void set_skin(std::span<const Triangle> skin, std::span<const Vec3> positions, std::span<const double> displacements);
  void add_particles(const Patch& particles);
  void add_cracks(const Patch& cracks);
  void write(const std::filesystem::path& path);

 private:
  static constexpr std::size_t kMaxFields = 7;

  struct Crack {
    float damage;
    std::array<float, 9> corners;
    std::array<float, 3> displacement;
    std::array<float, kMaxFields> fields;
  };

  std::vector<float> positions_;
  std::vector<float> displacements_;
  std::vector<float> diameters_;
  std::vector<std::uint32_t> skin_;
  std::vector<const char*> field_names_;
  std::array<std::vector<Crack>, 2> cracks_;  // opened and compacted
  std::size_t cracks_offered_ = 0;
};

}  // namespace ldpm
