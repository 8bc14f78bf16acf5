#pragma once

#include <string>
#include <vector>

#include "ldpm/v1/job.pb.h"

// The files of spec/presets, which are compiled into the programs.
namespace ldpm {

// Each is a job that holds only the preset's name, as `preset`, its law and its keys. A strength class has a datasheet
// in place of a material, and a title as `name`.
const std::vector<v1::JobSpec>& presets();

// In any letter case. It is null if there is none.
const v1::JobSpec* find_preset(const std::string& name);

// The same, but it throws InputError.
const v1::JobSpec& preset_named(const std::string& name);

}  // namespace ldpm
