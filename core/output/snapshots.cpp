#include "core/output/snapshots.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/elements/continuum/continuum_fields.h"
#include "core/output/view_file.h"
#include "core/output/vtk_file.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

fs::path view_file(const std::string& name) { return fs::path("snapshots") / (name + ".view"); }

}  // namespace

Snapshots::Snapshots(const Model& model, const Solver& solver, Scenes& scenes, const SnapshotSettings& settings,
                     fs::path results)
    : model_(model), solver_(solver), scenes_(scenes), settings_(settings), results_(std::move(results)) {
  if (settings.cells) parts_.emplace_back("cells");
  if (!model.bodies.parts.empty()) parts_.emplace_back("elastic");
}

void Snapshots::observe() {
  if (!settings_.enabled) return;
  if (state_.peak.name.empty() || solver_.row().gauges[kLoad] > state_.peak.load) {
    state_.peak = label("peak");
    scenes_.keep_peak();
  }
  if (!interval_has_passed()) return;
  state_.reached_limit = state_.written.size() >= kMaxIntervalSnapshots;
  if (state_.reached_limit) return;
  write(label(fmt::format("{:04}", state_.written.size() + 1)), Moment::kNow);
}

void Snapshots::finish() {
  if (state_.peak.name.empty()) return;
  write(state_.peak, Moment::kPeak);
  write(label("end"), Moment::kNow);
}

std::vector<std::string> Snapshots::warnings() const {
  if (!state_.reached_limit) {
    if (static_cast<double>(state_.written.size()) >= state_.intervals_passed) return {};
    return {
        fmt::format("only {} of the {:.0f} snapshots that [output] asks for were saved, since each needs a row of the "
                    "curve to itself, and a stage that stops early has no more rows; ask for fewer",
                    state_.written.size(), state_.intervals_passed)};
  }
  return {fmt::format("only the first {} snapshots at intervals were saved; lengthen the interval in [output]",
                      kMaxIntervalSnapshots)};
}

Snapshot Snapshots::label(std::string name) const {
  const Row& row = solver_.row();
  return {std::move(name), solver_.steps(), row.time, row.gauges[kDisplacement], row.gauges[kLoad]};
}

bool Snapshots::interval_has_passed() {
  if (!settings_.interval) return false;
  const double displacement = solver_.row().gauges[kDisplacement];
  state_.travel += std::abs(displacement - state_.last_displacement);
  state_.last_displacement = displacement;
  using enum SnapshotSettings::Measure;
  const double measure = settings_.measure == kTravel ? state_.travel
                         : settings_.measure == kTime ? solver_.row().time
                                                      : solver_.progress();
  // Rounding must not hide an interval that ends with the loading.
  const double passed = std::floor(measure / *settings_.interval + 1e-6);
  const bool is_new = passed > state_.intervals_passed;
  if (is_new) state_.intervals_passed = passed;
  return is_new;
}

void Snapshots::write(const Snapshot& snapshot, Moment moment) {
  fs::create_directories(results_ / "snapshots");
  const auto twin = std::ranges::find(state_.written, snapshot.step, &Snapshot::step);
  if (twin == state_.written.end()) {
    write_grids(snapshot.name, moment);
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

void Snapshots::write_grids(const std::string& name, Moment moment) {
  ViewFile view;
  write_continuum(name, scenes_.displacements(moment), view);
  write_vtu(results_ / snapshot_file(name, "particles"), [&](const PatchSink& sink) {
    const Patch particles = scenes_.particles(moment);
    sink(particles);
    view.add_particles(particles);
  });
  write_vtu(results_ / snapshot_file(name, "cracks"), [&](const PatchSink& sink) {
    scenes_.stream_cracks(moment, settings_.thresholds, [&](const Patch& cracks) {
      sink(cracks);
      view.add_cracks(cracks);
    });
  });
  view.write(results_ / view_file(name));
  if (!settings_.cells) return;
  write_vtu(results_ / snapshot_file(name, "cells"),
            [&](const PatchSink& sink) { scenes_.stream_cells(moment, sink); });
}

// The skin, and the elastic parts.
void Snapshots::write_continuum(const std::string& name, std::span<const double> displacements, ViewFile& view) {
  const ElasticBodies& bodies = model_.bodies;
  if (bodies.parts.empty()) {
    if (skin_.empty()) skin_ = boundary_of(model_.mesh);
    return view.set_skin(skin_, model_.mesh.positions, displacements);
  }
  std::vector<double> whole(displacements.begin(), displacements.end());
  model_.regions.recover(whole);
  view.set_skin(bodies.skin, bodies.positions, whole);
  write_vtu(results_ / snapshot_file(name, "elastic"), [&](const PatchSink& sink) {
    for (const ElasticPart& part : bodies.parts) sink(elastic_patch(bodies.positions, part, whole));
  });
}

}  // namespace ldpm
