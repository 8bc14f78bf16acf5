#pragma once

#include "core/loading/rig_spec.h"
#include "ldpm/v1/test.pb.h"

// The stages of a test. The rules between their keys need no mesh.
namespace ldpm {

// That of a standard test's own keys, with an action on the part `on`.
StageSpec main_stage(const v1::Test& test, const char* on);

std::vector<StageSpec> compile_stages(const v1::Test& test, bool dynamic);

// None if the job leaves it out.
inline std::optional<int> component_of(int dof) {
  return dof == v1::DOF_UNSPECIFIED ? std::nullopt : std::optional(dof - 1);
}

}  // namespace ldpm
