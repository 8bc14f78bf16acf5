#pragma once

#include "core/elements/facets/facet_kernel.h"

namespace ldpm {

// Copies one lane of each entry.
struct LaneCopy {
  std::size_t from;
  std::size_t to;

  template <class Number>
  void operator()(const PerLane<Number>& source, PerLane<Number>& target) const {
    target[to] = source[from];
  }
  template <std::size_t kCount>
  void operator()(const std::array<Lanes, kCount>& source, std::array<Lanes, kCount>& target) const {
    for (std::size_t k = 0; k < kCount; ++k) (*this)(source[k], target[k]);
  }
  void operator()(const FacetRow& source, FacetRow& target) const {
    (*this)(source.arm, target.arm);
    (*this)(source.volume, target.volume);
  }
  void operator()(const CreepBundle& source, CreepBundle& target) const {
    for (const auto value : {&CreepBundle::gain, &CreepBundle::strength}) (*this)(source.*value, target.*value);
    for (const auto strain : {&CreepBundle::shift, &CreepBundle::drift}) (*this)(source.*strain, target.*strain);
  }
  void operator()(const PartingBundle& source, PartingBundle& target) const {
    for (const auto value : {&PartingBundle::speed, &PartingBundle::is_retired}) (*this)(source.*value, target.*value);
  }
  void operator()(const EdgeBundle& source, EdgeBundle& target) const {
    for (const auto axis : {&EdgeBundle::normal, &EdgeBundle::tangent}) (*this)(source.*axis, target.*axis);
    for (const auto value : {&EdgeBundle::length, &EdgeBundle::stiffness, &EdgeBundle::tet_count})
      (*this)(source.*value, target.*value);
    for (const auto end : {&EdgeBundle::from, &EdgeBundle::to, &EdgeBundle::from_slot, &EdgeBundle::to_slot})
      (*this)(source.*end, target.*end);
  }
  template <class Entry>
  void each(const Entry* source, std::size_t count, Entry* target) const {
    for (std::size_t k = 0; k < count; ++k) (*this)(source[k], target[k]);
  }
};

}  // namespace ldpm
