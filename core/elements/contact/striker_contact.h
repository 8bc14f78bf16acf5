#pragma once

#include <memory>
#include <vector>

#include "core/elements/contact/striker.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The force against each striker's direction, N.
inline constexpr GaugeChannel kStrikerForceChannel{"striker forces"};

// The strikers, and their contact with a sphere around each node. `masses` has an entry for each degree of freedom.
std::unique_ptr<Element> make_striker_contact(std::vector<Striker> strikers, std::vector<Sphere> nodes,
                                              std::vector<double> masses);

}  // namespace ldpm
