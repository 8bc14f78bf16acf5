#pragma once

#include <functional>

#include "core/models/common/specimen_mesh.h"

namespace ldpm {

// Gives a model that has its mesh the elastic parts, the regions, the bars, the loading and the solver's settings.
void set_up_test(const CompiledJob& job, Model& model);

// Meshes the specimen if that is quick, and then has `set_up` find the faults in all that depends on the mesh.
SpecimenPreview rehearse(const CompiledJob& job, const SavedMesh& saved, Model& model,
                         const std::function<void()>& set_up);

}  // namespace ldpm
