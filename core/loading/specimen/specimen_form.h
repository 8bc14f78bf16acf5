#pragma once

#include <optional>

#include "core/loading/specimen/specimen.h"

// What a standard test needs to recognise in a specimen, which may come from a file.
namespace ldpm {

bool is_flat(const Specimen& specimen, Face face);

struct Disc {
  int axis;
  double diameter;  // mm
};

// If the specimen is a cylinder along x, y or z. It may have notches, a hole, or flats for the strips.
std::optional<Disc> disc_of(const Specimen& specimen);

// Whether it is half of a disc along y, lying on its flat face.
bool is_half_disc(const Specimen& specimen);

// Whether a notch or a neck keeps a crack across z away from the ends.
bool has_waist(const Specimen& specimen);

// The length along z that is left to stretch when all within `grip_length` of the ends is rigid, mm.
double free_length(const Specimen& specimen, double grip_length);

// How far the layer of tets on the bottom or top face has stretched along z, on average, mm.
double end_layer_stretch(const Specimen& specimen, Face end, std::span<const double> displacements);

}  // namespace ldpm
