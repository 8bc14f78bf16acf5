#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "core/geometry/box_grid.h"

namespace ldpm {

// The material flags, mF, of the preprocessor's facet file. They are found by place, so they hold for any part of the
// mesh.
class FacetFlags {
 public:
  using OfTet = std::array<std::uint32_t, 12>;  // in the order of facets_of

  // `mesh` is the one that the file was written with. Throws InputError with the file and the line.
  FacetFlags(const std::filesystem::path& root, const std::string& name, const Mesostructure& mesh);

  // Of the tet with this centroid.
  const OfTet& of_tet(const Vec3& centroid) const { return of_tets_[tets_.nearest(centroid)]; }

  // Of most of the area around the edge whose middle is nearest.
  std::uint32_t at(const Vec3& point) const { return of_edges_[edges_.nearest(point)]; }

  // Each once, ascending.
  std::vector<std::uint32_t> values() const;

 private:
  class Points {
   public:
    explicit Points(const Mesostructure& mesh);
    void add(const Vec3& point);
    std::uint32_t nearest(const Vec3& point) const;

   private:
    double spacing_;
    BoxGrid grid_;
    std::vector<Vec3> points_;
  };

  std::vector<OfTet> of_tets_;
  std::vector<std::uint32_t> of_edges_;
  Points tets_;
  Points edges_;
};

// Whether the file has the preprocessor's random field in its last columns.
bool has_random_field(const std::filesystem::path& root, const std::string& name);

}  // namespace ldpm
