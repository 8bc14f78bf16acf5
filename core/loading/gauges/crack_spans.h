#pragma once

#include <algorithm>
#include <numeric>

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// An edge of the lattice's surface, and the stretch along it and the edges in line with it on both sides. A crack that
// is smeared over two or three edges then counts with all of its width.
struct CrackSpan {
  NodeIndex from;
  NodeIndex to;
  Pattern stretch;
};

std::vector<CrackSpan> crack_spans(const Specimen& specimen, const Selection& within = {});

// How far the top of a beam has moved up from its soffit, at stations from one x to another. A diagonal crack parts
// the two, and one that stands upright does not.
std::vector<Pattern> depth_stretches(const Specimen& specimen, double from, double to);

// A crack's width is the mean of the greatest stretches across it, since the very greatest may be that of a loose chip.
class WidestSpans {
 public:
  void add(double stretch) {
    count_ = std::min(count_ + 1, widest_.size());
    double& least = *std::ranges::min_element(widest_);
    least = std::max(least, stretch);
  }
  double width() const {
    return std::reduce(widest_.begin(), widest_.end()) / static_cast<double>(std::max<std::size_t>(1, count_));
  }

 private:
  std::array<double, 8> widest_{};
  std::size_t count_ = 0;
};

}  // namespace ldpm
