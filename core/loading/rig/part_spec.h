#pragma once

#include "core/loading/specimen/specimen.h"
#include "spec/keys.h"

// Where a job puts the parts of its test. Faults are thrown as InputError.
namespace ldpm {

namespace v1 {
class Platen;
class Selection;
}  // namespace v1

Selection selection_of(const v1::Selection& given, const std::string& key, const Specimen& specimen);

// The index of the kind of bar with this name. `keys` is the table that holds the name, under `key`.
std::size_t bar_named(const Keys& keys, std::string_view key, const std::string& name, const Specimen& specimen);

// The unit vector of its positive travel.
Vec3 travel_of(const v1::Platen& given, const Keys& keys);

}  // namespace ldpm
