#pragma once

#include <filesystem>

#include "core/compile/values.h"
#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// Each table of a job has a file. A `resolve` function checks its keys and fills in their defaults, and a `compile`
// function turns the resolved keys into plain structs. Faults are thrown as InputError.
namespace ldpm {

// The [specimen] table of a job: specimen_keys.cpp.
void resolve_specimen(v1::JobSpec& job);
inline bool is_imported(const v1::JobSpec& job) { return job.specimen().shape() == v1::Specimen::SHAPE_IMPORTED; }
// But for its grading.
SpecimenSpec compile_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                              Tessellation tessellation, Notices& notices);

// The symmetry of a job: symmetry_keys.cpp.
// `spec` has its shape.
void compile_symmetry(const v1::Specimen& given, SpecimenSpec& spec);
// Refuses what is not symmetric in the materials. The bars and the test are checked on the mesh.
void check_symmetry(const v1::JobSpec& resolved, const CompiledJob& job);

// The [mix] table of a job: mix_keys.cpp.
v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset, Tessellation tessellation);
// `notes` is told how a sieve file was read.
Grading compile_mix(const v1::Mix& mix, const std::filesystem::path& inputs, std::vector<std::string>& notes,
                    Notices& notices);

// The [datasheet] table of a job or a fit: datasheet_keys.cpp.
void check_datasheet(const v1::Datasheet& sheet);
// It is 0 if the datasheet gives no compressive strength.
double cylinder_strength_of(const v1::Datasheet& sheet);
// That of a resolved job's datasheet, or else a guess from its material.
double cylinder_strength_of(const v1::JobSpec& job);
// What a mix is taken to be where `given` says nothing.
v1::Mix usual_mix(const v1::Mix& given);
// A strength class gives the job its datasheet. A datasheet gives the preset a mix, if that has none.
void resolve_datasheet(v1::JobSpec& job, v1::JobSpec& preset);
// The job's mix must be resolved.
v1::Material datasheet_material(const v1::JobSpec& job, const std::filesystem::path& inputs, Notices& notices);

// The [voronoi] table of a job: voronoi_keys.cpp.
void resolve_voronoi(v1::JobSpec& job, const v1::JobSpec& preset);
// For the nodes that carry the loading to the cells.
Grading carrier_grading(const v1::JobSpec& resolved);
VoronoiSpec compile_voronoi(const v1::Voronoi& given);

// The materials of a job, and of its regions and interfaces: material_keys.cpp.
struct LocalMaterial {
  std::string owner;    // such as "regions[0]"
  v1::Material* table;  // null where a region has none
  std::string key() const { return owner + ".material"; }
};
// Of each material but the job's own, in the order of MaterialIndex.
std::vector<LocalMaterial> local_materials(v1::JobSpec& job);
// The job's mix must be resolved. Its regions and interfaces keep only the keys in which they differ.
void resolve_materials(v1::JobSpec& job, const v1::JobSpec& preset);
// Replaces young_modulus, wherever the job has it, by `stiffening` times the E0 that gives that modulus in uniform
// strain.
v1::JobSpec with_normal_modulus(const v1::JobSpec& resolved, double stiffening = 1);
void compile_materials(const v1::JobSpec& resolved, CompiledJob& job);

// The [[regions]], [[interfaces]] and [random_field] of a job: region_keys.cpp.
void resolve_regions(v1::JobSpec& job);
// The index of the region with this name, or kRest for "rest". `keys` is the table that holds the name, under `key`.
int region_named(const v1::JobSpec& job, const Keys& keys, std::string_view key, const std::string& name);
LayoutSpec compile_layout(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                          const Mesostructure& imported, Notices& notices);

// The [elastic] table of a job, with the files of its meshes: elastic_keys.cpp.
void check_elastic(const v1::JobSpec& job);
ElasticSpec compile_elastic(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                            const SpecimenSpec& specimen, Notices& notices);

// The [[fibres]] of a job: fibre_keys.cpp.
void resolve_fibres(v1::JobSpec& job, Notices& notices);
std::vector<FibreSpec> compile_fibres(const v1::JobSpec& resolved);

// The [[bars]] of a job: bar_keys.cpp.
// The job's material must be resolved.
void resolve_bars(v1::JobSpec& job);
std::vector<BarRow> compile_bars(const v1::JobSpec& resolved, const SpecimenSpec& specimen);

// The [[sheets]] of a job, which become rows of bars after its own: sheet_keys.cpp.
void resolve_sheets(v1::JobSpec& job);
void compile_sheets(const v1::JobSpec& resolved, const SpecimenSpec& specimen, std::vector<BarRow>& rows);

// The [output] and [solver] tables of a job: run_keys.cpp.
void resolve_output(v1::JobSpec& job);
void resolve_solver(v1::Solver& solver);
SolverSettings solver_settings(const v1::JobSpec& resolved);
SnapshotSettings snapshot_settings(const v1::JobSpec& resolved);

// The [test] table of a job: test_keys.cpp.
const StandardTest& kind_of(const v1::Test& test);
// The job's material and bars must be resolved.
void resolve_test(v1::JobSpec& job);
TestSpec compile_test(const v1::JobSpec& resolved, std::span<const BarRow> bars,
                      const std::filesystem::path& inputs = {});

// The [ageing] table of a job, and the keys of other tables that need it: ageing_keys.cpp.

void resolve_ageing(v1::JobSpec& job);
void compile_climates(const v1::Test& given, const std::filesystem::path& inputs, TestSpec& test);
// The job's materials, bars and test must be compiled.
void compile_ageing(const v1::JobSpec& resolved, CompiledJob& job);

// The [rate] table of a job, and the keys of a dynamic test: impact_keys.cpp.

// It comes before resolve_solver.
void resolve_impact(v1::JobSpec& job);
void compile_impact(const v1::JobSpec& resolved, const std::filesystem::path& inputs, TestSpec& test);
// Gives the action its target and its history from an uploaded table.
void read_history(const std::filesystem::path& inputs, const std::string& file, ActionSpec& action);

// The stages of a test. The rules between their keys need no mesh: stage_keys.cpp.
// That of a standard test's own keys, with an action on the part `on`.
StageSpec main_stage(const v1::Test& test, const char* on);
std::vector<StageSpec> compile_stages(const v1::JobSpec& resolved, const std::filesystem::path& inputs);
// None if the job leaves it out.
inline std::optional<int> component_of(int dof) {
  return dof == v1::DOF_UNSPECIFIED ? std::nullopt : std::optional(dof - 1);
}

// The platens, supports, loads, imposed strains and gauges of a test: part_keys.cpp.
// An action on the specimen or on a region gets an entry in test.strains.
void resolve_strains(v1::JobSpec& job);
// What follows the name of a user's gauge in its column.
std::string gauge_unit(const v1::Gauge& gauge, const v1::Test& test);
// A roller bears, unless the job says otherwise.
template <class Table>
v1::Ends contact_of(const Table& given) {
  return given.contact() == v1::ENDS_UNSPECIFIED && given.roller() != v1::AXIS_UNSPECIFIED ? v1::ENDS_BEARING
                                                                                           : given.contact();
}

// How a platen holds the specimen, from the keys that a platen and a standard test share.
PlatenSpec holding_of(v1::Ends ends, const v1::Friction& friction, const v1::Plate& plate, const v1::Pad& pad,
                      bool hinged);
// The user's own, without the stages.
RigSpec compile_parts(const v1::JobSpec& resolved, std::span<const BarRow> rows);

// Doubts about keys that are allowed: idle_keys.cpp and unlikely_values.cpp.
// A notice for each key of the test that cannot change the result.
Notices idle_keys(const v1::JobSpec& resolved, const RigSpec& rig);
// A notice for each value that no concrete or rock has, and that was most likely meant in another unit.
Notices unlikely_values(const v1::JobSpec& resolved);
// If the job uses a strength class of release 0.2 with another aggregate, or in a test that it gets wrong.
Notices old_class_doubts(const v1::JobSpec& resolved, const SpecimenSpec& specimen);

}  // namespace ldpm
