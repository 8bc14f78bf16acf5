#pragma once

#include <functional>
#include <string>

#include "core/laws/laws.h"
#include "spec/messages.h"

namespace ldpm {

ConcreteParameters preset_parameters(const std::string& name);
RockParameters sandstone_parameters();

// A job in protobuf's text format.
v1::JobSpec job_from(const std::string& text);
Model model_from(const std::string& text, const std::string& inputs = "");

// Calls `body` once with each instruction set of this machine chosen for make_kernel.
void for_each_instruction_set(const std::function<void()>& body);

}  // namespace ldpm
