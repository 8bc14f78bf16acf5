#include "core/standard_tests/bent_beam.h"

#include <algorithm>

#include "core/geometry/tet_faces.h"
#include "core/geometry/tet_strain.h"
#include "core/loading/specimen/specimen_form.h"

namespace ldpm {
namespace {

constexpr double kRounding = 1e-4;  // of a length or an area
// A section must be worse than the middle one by this factor to take its place, since faceted surfaces waver.
constexpr double kClearlyWorse = 1.01;

// The volume by which cracks across x have opened, in slices of the beam.
class Openings {
 public:
  Openings(const Specimen& specimen, std::span<const double> displacements)
      : start_(specimen.bounds().low.x), slice_(specimen.size().x / kSlices) {
    for (const Tet& tet : specimen.mesh().tets) {
      const std::array<Vec3, 4> gradients = shape_gradients(specimen.positions(), tet);
      double strain = 0;
      for (int k = 0; k < 4; ++k) strain += gradients[k].x * displacements[dof_of(tet[k], 0)];
      sums_[slice_at(centroid_of(specimen.positions(), tet).x) + 1] +=
          strain * std::abs(signed_volume(specimen.positions(), tet));
    }
    for (int slice = 0; slice < kSlices; ++slice) sums_[slice + 1] += sums_[slice];
  }

  // In mm³.
  double between(double from, double to) const { return sums_[slice_at(to) + 1] - sums_[slice_at(from)]; }
  double most_over(double length) const {
    double most = 0;
    for (int slice = 0; slice < kSlices; ++slice)
      most = std::max(most, between(start_ + slice * slice_, start_ + slice * slice_ + length));
    return most;
  }

 private:
  static constexpr int kSlices = 1000;

  int slice_at(double x) const { return static_cast<int>(std::clamp((x - start_) / slice_, 0.0, kSlices - 1.0)); }

  double start_;
  double slice_;
  std::array<double, kSlices + 1> sums_{};
};

}  // namespace

BentBeam::BentBeam(const Specimen& specimen, double span, double inner_span, double offset)
    : specimen_(specimen),
      sections_(specimen),
      span_(span),
      inner_span_(inner_span),
      offset_(offset),
      is_rectangular_(sections_.unnotched().area > (1 - kRounding) * specimen.size().y * specimen.size().z ||
                      is_half_disc(specimen)) {
  for (const Neck& neck : sections_.necks()) {
    if (stress_ratio(neck.least) > 0) notches_.push_back(neck);
  }
}

double BentBeam::shear_force() const { return 0.5 + std::abs(offset_) / span_; }

double BentBeam::bending_moment() const { return shear_force() * std::min(shear_span(-1), shear_span(1)); }

double BentBeam::modulus_share() const {
  const Vec3 size = specimen_.size();
  return is_rectangular_ ? 1 : sections_.unnotched().modulus / (size.y * size.z * size.z / 6);
}

double BentBeam::centroid_height() const {
  return is_rectangular_ ? specimen_.size().z / 2 : sections_.unnotched().centroid - sections_.unnotched().soffit;
}

double BentBeam::stress_ratio(const BeamSection& section) const {
  const Vec3 size = specimen_.size();
  const double x = section.x - specimen_.middle().x;
  const double moment_share = std::min({1.0, (span_ / 2 + x) / shear_span(-1), (span_ / 2 - x) / shear_span(1)});
  return moment_share * modulus_share() * size.y * size.z * size.z / 6 / section.modulus;
}

bool BentBeam::is_notched_in_the_middle() const {
  return std::ranges::any_of(notches_, [&](const Neck& notch) { return notch.contains(sections_.middle().x); });
}

std::optional<BeamSection> BentBeam::weakest_of(std::span<const BeamSection> sections) const {
  if (sections.empty()) return std::nullopt;
  return std::ranges::max(sections, {}, [&](const BeamSection& section) {
    return stress_ratio(section) * (section.x == sections_.middle().x ? kClearlyWorse : 1);
  });
}

BeamSection BentBeam::weakest_unnotched() const {
  std::vector<BeamSection> plain = sections_.all();
  for (const Neck& notch : notches_)
    std::erase_if(plain, [&](const BeamSection& section) { return notch.contains(section.x); });
  return weakest_of(plain).value();
}

std::optional<BeamSection> BentBeam::at_mouth() const {
  constexpr double kLeastCut = 0.01;  // of the rectangle around the beam
  std::vector<BeamSection> open;
  for (const Neck& notch : notches_) {
    if (notch.contains(sections_.middle().x)) return notch.least;
    if (notch.least.soffit > specimen_.bounds().low.z + kRounding * specimen_.size().z) open.push_back(notch.least);
  }
  if (open.empty() && sections_.middle().area <= (1 - kLeastCut) * specimen_.size().y * specimen_.size().z)
    return sections_.middle();
  return weakest_of(open);
}

BeamSection BentBeam::weakest() const {
  std::vector<BeamSection> candidates = {weakest_unnotched()};
  for (const Neck& notch : notches_) candidates.push_back(notch.least);
  return weakest_of(candidates).value();
}

// A notch concentrates the stress, so beam theory alone does not tell where the crack starts.
BeamSection BentBeam::broken(std::span<const double> displacements) const {
  constexpr double kLeastOpening = 1e-4;  // over the node spacing
  constexpr double kMainCrack = 0.5;      // of the widest opening
  if (notches_.empty()) return weakest();
  const Openings openings(specimen_, displacements);
  const double reach = specimen_.node_spacing();
  if (openings.most_over(2 * reach) < kLeastOpening * reach * sections_.unnotched().area) return weakest();
  std::vector<BeamSection> cracked;
  for (const Neck& notch : notches_) {
    const double opening = openings.between(notch.from - reach, notch.to + reach);
    if (opening >= kMainCrack * openings.most_over(notch.to - notch.from + 2 * reach)) cracked.push_back(notch.least);
  }
  if (!cracked.empty()) return weakest_of(cracked).value();
  return is_notched_in_the_middle() ? at_mouth().value() : weakest_unnotched();
}

double BentBeam::sheared_area() const {
  double area = specimen_.section_at(0, specimen_.middle().x);
  for (const Neck& notch : notches_) {
    const bool is_sheared = std::abs(notch.least.x - specimen_.middle().x) < inner_span_ / 2;
    if (is_sheared && kClearlyWorse * notch.least.area < area) area = notch.least.area;
  }
  return area;
}

}  // namespace ldpm
