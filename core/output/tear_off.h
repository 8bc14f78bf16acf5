#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/results/notices.h"
#include "core/loading/specimen/specimen.h"

namespace ldpm {

// Watches for platens and supports that pull the surface off the specimen. They are glued to it, so under tension the
// concrete just beneath them breaks, and the curve is no longer that of the specimen.
class TearOff {
 public:
  TearOff() = default;
  TearOff(const Specimen& specimen, const Loading& loading);

  // `travel` is the test's displacement, mm.
  void observe(std::span<const double> displacements, double travel);
  Notices notices() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(torn_, torn_at_);
  }

 private:
  // Two extensometers in line, from a node that is held down into the specimen.
  struct Probe {
    Pattern outer;
    Pattern inner;
  };
  struct Watch {
    std::string label;
    std::vector<Probe> probes;
  };

  bool is_torn(const Watch& watch, std::span<const double> displacements) const;

  std::vector<Watch> watches_;
  double least_opening_ = 0;         // mm
  std::vector<std::uint64_t> torn_;  // the watches, in the order in which they tore
  std::vector<double> torn_at_;
};

}  // namespace ldpm
