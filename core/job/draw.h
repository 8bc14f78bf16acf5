#pragma once

#include <filesystem>

#include "ldpm/v1/drawing.pb.h"

namespace ldpm {

// As much of the job's set-up as makes sense. It builds no mesh.
v1::Drawing draw_job(const v1::JobSpec& spec, const std::filesystem::path& inputs);

}  // namespace ldpm
