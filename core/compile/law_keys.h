#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/material.pb.h"
#include "spec/keys.h"

// The keys of [material] under each law, and the model that goes with it.
namespace ldpm {

struct LawKeys {
  v1::Material::Law law;
  const ModelFamily& family;
  Tessellation tessellation;
  // Checks and completes a material that holds a preset's keys and the job's. `given` tells which are the job's.
  void (*resolve)(v1::Material& material, const Keys& given);
  LawParameters (*parameters)(const v1::Material& resolved);

  bool has_mix() const { return tessellation != Tessellation::kCarrier; }
};

// Concrete if the law is not given.
const LawKeys& keys_of(v1::Material::Law law);

// Whether it has every key of the law for concrete, as a resolved job and a fit have. A datasheet adds nothing to it.
bool is_whole_concrete(const v1::Material& material);

// σc0, by either of its keys.
double crushing_stress_of(const v1::Material& resolved);

// Replaces Gt by ℓt, once E0 is known.
void convert_fracture_energy(v1::Material& material);

}  // namespace ldpm
