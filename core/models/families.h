#pragma once

#include <string>

#include "spec/messages.h"

namespace ldpm {

// A job with the preset's name, mix and material. Throws InputError if there is no such preset.
v1::JobSpec preset_named(const std::string& name);

}  // namespace ldpm
