#pragma once

#include "core/models/compiled_job.h"

// Where the fibres of a job are cast.
namespace ldpm {

// Those that are not nil. Without a `map`, they fill the specimen.
std::vector<FibreDose> doses_of(const CompiledJob& job, const MaterialMap* map);

// `model` needs its mesh only if the specimen is imported. Throws InputError for fibres that hardly fit.
Mould mould_of(const CompiledJob& job, const Model& model);

}  // namespace ldpm
