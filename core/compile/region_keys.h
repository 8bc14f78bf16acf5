#pragma once

#include <filesystem>

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"
#include "spec/keys.h"

// The [[regions]], [[interfaces]] and [random_field] of a job.
namespace ldpm {

void resolve_regions(v1::JobSpec& job);

// The index of the region with this name, or kRest for "rest". `keys` is the table that holds the name, under `key`.
int region_named(const v1::JobSpec& job, const Keys& keys, std::string_view key, const std::string& name);

LayoutSpec compile_layout(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                          const Mesostructure& imported, Notices& notices);

}  // namespace ldpm
