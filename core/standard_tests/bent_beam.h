#pragma once

#include <optional>

#include "core/loading/specimen/beam_sections.h"

namespace ldpm {

// A beam on its rollers: which of its sections the figures of the test refer to.
class BentBeam {
 public:
  // `inner_span` is between the inner pair of a four-point test, and otherwise 0. A single load is `offset` from the
  // middle.
  BentBeam(const Specimen& specimen, double span, double inner_span, double offset = 0);

  // The greatest of each, for a load of 1 on the jack. The moment is in mm.
  double shear_force() const;
  double bending_moment() const;

  // The section of the nominal stress is that of the middle, as if there were no notch. These are its modulus over that
  // of the rectangle around the beam, and the height of its centroid over the soffit in mm.
  double modulus_share() const;
  double centroid_height() const;

  bool is_notched() const { return !notches_.empty(); }
  // The section at the notch whose mouth has the gauge.
  std::optional<BeamSection> at_mouth() const;
  // The section with the greatest bending stress.
  BeamSection weakest() const;
  // The notch at which the beam has cracked, or else the weakest section that is not notched.
  BeamSection broken(std::span<const double> displacements) const;
  // The least area between the inner load and support of four-point shear, mm².
  double sheared_area() const;

  // The bending stress in a section, over the nominal stress.
  double stress_ratio(const BeamSection& section) const;

 private:
  std::optional<BeamSection> weakest_of(std::span<const BeamSection> sections) const;
  BeamSection weakest_unnotched() const;
  bool is_notched_in_the_middle() const;
  // From the roller on the side -1 or 1 to the nearest load, mm.
  double shear_span(double side) const { return (span_ - inner_span_) / 2 - side * offset_; }

  const Specimen& specimen_;
  BeamSections sections_;
  double span_;
  double inner_span_;
  double offset_;
  bool is_rectangular_;
  std::vector<Neck> notches_;  // between the rollers
};

}  // namespace ldpm
