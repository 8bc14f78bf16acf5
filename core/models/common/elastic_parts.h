#pragma once

#include <span>

#include "core/models/compiled_job.h"

// The parts of a specimen that cannot crack.
namespace ldpm {

// Takes what is elastic out of `mesh`, and ties on the job's own meshes. A constant that the job leaves to the lattice
// is NaN until adopt_constants.
ElasticBodies build_elastic_bodies(const CompiledJob& job, Mesostructure& mesh, const MaterialMap& map = {});
// `lattice` holds those of the first of `materials` alone. A part of another differs as that does in uniform strain.
void adopt_constants(const ElasticConstants& lattice, std::span<const ElasticParameters> materials,
                     ElasticBodies& bodies);

// The gauges that read the inside of a condensed part are rewritten.
ElasticRegions build_regions(Condensation condensation, std::size_t lattice_nodes, const ElasticBodies& bodies,
                             const BarMesh& bars, Loading& loading);

}  // namespace ldpm
