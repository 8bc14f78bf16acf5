#pragma once

#include <functional>
#include <string>

#include "core/models/concrete/concrete_kernel.h"
#include "core/models/particles/particle_model.h"
#include "core/models/rock/rock_kernel.h"
#include "core/models/struts/strut_kernel.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

ConcreteParameters preset_parameters(const std::string& name);
RockParameters sandstone_parameters();
ConfinementShearParameters ballatore_parameters();

// A job in protobuf's text format.
v1::JobSpec job_from(const std::string& text);
std::unique_ptr<Model> any_model_from(const std::string& text, const std::string& inputs);

template <class Kind = ParticleModel>
Kind model_from(const std::string& text, const std::string& inputs = "") {
  return dynamic_cast<Kind&>(*any_model_from(text, inputs));
}

// The largest relative difference between the forces of a kernel and of an oracle, on a random walk of the nodes that
// also shortens the specimen by `squeeze` a step.
double distance_from_oracle(const ParticleModel& model, const FacetKernel& kernel, double noise, double squeeze,
                            const std::function<void(std::span<const double>, std::span<double>)>& oracle);

// Calls `body` once with each instruction set of this machine chosen for make_kernel.
void for_each_instruction_set(const std::function<void()>& body);

}  // namespace ldpm
