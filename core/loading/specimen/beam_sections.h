#pragma once

#include <vector>

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// A cut across a beam that lies along x.
struct BeamSection {
  double x = 0;
  double area = 0;      // mm²
  double modulus = 0;   // a sagging moment over the greatest tension that it causes, mm³; I/c if it is symmetric
  double soffit = 0;    // z of its lowest point
  double centroid = 0;  // z
};

// A short stretch that is weaker than the beam on both sides of it: a notch, a groove or a hole.
struct Neck {
  double from;  // x
  double to;
  BeamSection least;

  bool contains(double x) const { return x >= from && x <= to; }
};

// The sections of a beam of any shape, from the triangles of its surface.
class BeamSections {
 public:
  explicit BeamSections(const Specimen& specimen);

  // Close together, in the order of x.
  const std::vector<BeamSection>& all() const { return sections_; }
  const std::vector<Neck>& necks() const { return necks_; }
  const BeamSection& middle() const { return middle_; }
  // That of the middle, as if there were no notch.
  const BeamSection& unnotched() const { return unnotched_; }

 private:
  using Measure = double BeamSection::*;

  // The greatest within reach on either side of `x`, and of those two the lesser.
  const BeamSection& surrounding(double x, Measure measure) const;
  void find_necks();
  BeamSection least_of(std::span<const BeamSection> neck) const;

  double reach_;
  std::vector<BeamSection> sections_;
  std::vector<Neck> necks_;
  BeamSection middle_;
  BeamSection unnotched_;
};

}  // namespace ldpm
