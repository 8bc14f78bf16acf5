#pragma once

#include <filesystem>
#include <optional>

#include "core/geometry/packing/generate.h"
#include "spec/messages.h"

// The [specimen] and [mix] tables of a job.
namespace ldpm {

namespace v1 {
class Mix;
}

void resolve_specimen(v1::JobSpec& job, const v1::Mix& preset);

// One of the uploaded files. Throws InputError.
std::string read_input(const std::filesystem::path& inputs, const std::string& name, std::size_t max_bytes);

// Of a generated specimen, not an imported one. `inputs` holds the uploaded files.
Shape shape_of(const v1::JobSpec& resolved, const std::filesystem::path& inputs);
Grading grading_of(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

// What can be known of a specimen in about a second.
struct SpecimenPreview {
  SizeEstimate size;
  std::optional<Mesostructure> mesh;  // if it is imported or small
  Vec3 extent;                        // mm
  double elastic_tets = 0;
};

// `inputs` holds the uploaded files.
SpecimenPreview preview_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs);
Mesostructure build_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
