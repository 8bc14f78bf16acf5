#include "core/output/snapshots.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/output/elastic_fields.h"
#include "core/output/particle_fields.h"
#include "core/output/solid_fields.h"
#include "core/output/view_file.h"
#include "core/output/vtk_file.h"
#include "core/solver/explicit_solver.h"
#include "core/solver/parallel.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

fs::path view_file(const std::string& name) { return fs::path("snapshots") / (name + ".view"); }

Snapshot label_of(std::string name, const ExplicitSolver& solver) {
  const Row& row = solver.row();
  return {std::move(name), solver.steps(), row.time, row.gauges[kDisplacement], row.gauges[kLoad]};
}

Deformation deformation_of(const ExplicitSolver& solver) {
  Deformation deformation{.displacements = solver.displacements()};
  for (const ChunkState& chunk : solver.facet_states()) deformation.stresses.emplace_back(chunk.stresses);
  return deformation;
}

}  // namespace

Snapshots::Snapshots(const Model& model, const SnapshotSettings& settings, fs::path results)
    : model_(model), settings_(settings), results_(std::move(results)) {
  if (settings.cells) parts_.emplace_back("cells");
  if (!model.bodies.parts.empty()) parts_.emplace_back("elastic");
}

void Snapshots::observe(const ExplicitSolver& solver) {
  if (!settings_.enabled) return;
  if (state_.peak.name.empty() || solver.row().gauges[kLoad] > state_.peak.load) keep_peak(solver);
  if (!interval_has_passed(solver)) return;
  state_.reached_limit = state_.written.size() >= kMaxIntervalSnapshots;
  if (state_.reached_limit) return;
  write(label_of(fmt::format("{:04}", state_.written.size() + 1), solver), deformation_of(solver));
}

void Snapshots::finish(const ExplicitSolver& solver) {
  if (state_.peak.name.empty()) return;
  write(state_.peak, {state_.peak_displacements, {state_.peak_stresses.begin(), state_.peak_stresses.end()}});
  write(label_of("end", solver), deformation_of(solver));
}

std::vector<std::string> Snapshots::warnings() const {
  if (!state_.reached_limit) return {};
  return {fmt::format("only the first {} snapshots at intervals were saved; lengthen the interval in [output]",
                      kMaxIntervalSnapshots)};
}

void Snapshots::keep_peak(const ExplicitSolver& solver) {
  state_.peak = label_of("peak", solver);
  state_.peak_displacements.assign(solver.displacements().begin(), solver.displacements().end());
  const std::vector<ChunkState>& chunks = solver.facet_states();
  state_.peak_stresses.resize(chunks.size());
  parallel_for(chunks.size(), 4, [&](std::size_t i) { state_.peak_stresses[i] = chunks[i].stresses; });
}

bool Snapshots::interval_has_passed(const ExplicitSolver& solver) {
  if (!settings_.interval) return false;
  const double displacement = solver.row().gauges[kDisplacement];
  state_.travel += std::abs(displacement - state_.last_displacement);
  state_.last_displacement = displacement;
  using enum SnapshotSettings::Measure;
  const double measure = settings_.measure == kTravel ? state_.travel
                         : settings_.measure == kTime ? solver.row().time
                                                      : solver.progress();
  // Rounding must not hide an interval that ends with the loading.
  const double passed = std::floor(measure / *settings_.interval + 1e-6);
  const bool is_new = passed > state_.intervals_passed;
  if (is_new) state_.intervals_passed = passed;
  return is_new;
}

void Snapshots::write(const Snapshot& snapshot, const Deformation& deformation) {
  fs::create_directories(results_ / "snapshots");
  const auto twin = std::ranges::find(state_.written, snapshot.step, &Snapshot::step);
  if (twin == state_.written.end()) {
    write_grids(snapshot.name, deformation);
  } else {
    const auto copy = [&](const fs::path& from, const fs::path& to) {
      const fs::path draft = (results_ / to) += ".part";
      fs::copy_file(results_ / from, draft, fs::copy_options::overwrite_existing);
      fs::rename(draft, results_ / to);
    };
    for (const std::string& part : parts_) copy(snapshot_file(twin->name, part), snapshot_file(snapshot.name, part));
    copy(view_file(twin->name), view_file(snapshot.name));
  }
  state_.written.push_back(snapshot);
  write_snapshot_index(results_, state_.written, parts_);
}

void Snapshots::write_grids(const std::string& name, const Deformation& deformation) {
  if (cells_.empty()) cells_ = cells_of(model_.mesh);
  const ElasticBodies& bodies = model_.bodies;
  if (skin_.empty()) skin_ = bodies.parts.empty() ? boundary_of(model_.mesh) : bodies.skin;
  ViewFile view;
  if (bodies.parts.empty()) {
    view.set_skin(skin_, model_.mesh.positions, deformation.displacements);
  } else {
    std::vector<double> whole(deformation.displacements.begin(), deformation.displacements.end());
    model_.regions.recover(whole);
    view.set_skin(skin_, bodies.positions, whole);
    write_vtu(results_ / snapshot_file(name, "elastic"), [&](const PatchSink& sink) {
      for (const ElasticPart& part : bodies.parts) sink(elastic_patch(bodies.positions, part, whole));
    });
  }
  write_vtu(results_ / snapshot_file(name, "particles"), [&](const PatchSink& sink) {
    Patch particles = particles_of(model_.mesh, cells_);
    add_response(particles, model_.lattice, cells_, deformation);
    sink(particles);
    view.add_particles(particles);
  });
  write_vtu(results_ / snapshot_file(name, "cracks"), [&](const PatchSink& sink) {
    stream_cracks(model_, deformation, settings_.thresholds, [&](const Patch& cracks) {
      sink(cracks);
      view.add_cracks(cracks);
    });
  });
  view.write(results_ / view_file(name));
  if (!settings_.cells) return;
  write_vtu(results_ / snapshot_file(name, "cells"),
            [&](const PatchSink& sink) { stream_cells(model_.mesh, deformation.displacements, sink); });
}

}  // namespace ldpm
