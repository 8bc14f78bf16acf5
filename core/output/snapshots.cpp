#include "core/output/snapshots.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/files.h"
#include "core/output/mirrored_patch.h"
#include "core/output/place_fields.h"
#include "core/output/view_file.h"
#include "core/output/vtk_file.h"

namespace ldpm {
namespace {

fs::path view_file(const std::string& name) { return fs::path("snapshots") / (name + ".view"); }

// The temperature and the humidity of the nodes, or of their mirror images in `whole`.
std::vector<Field> climate_fields(const Solver& solver, const Whole* whole) {
  std::vector<Field> fields;
  for (const auto& [name, channel] :
       {std::pair("temperature", kTemperatureChannel), std::pair("humidity", kHumidityChannel)}) {
    const std::span<const double> own = solver.channel(channel);
    std::vector<float> values(whole != nullptr ? joint_positions(whole->mesh, whole->bodies).size() : own.size());
    for (std::size_t node = 0; node < values.size(); ++node)
      values[node] = static_cast<float>(own[whole != nullptr ? whole->images[node].body : node]);
    fields.push_back({name, 1, std::move(values)});
  }
  return fields;
}

// Writes each part as a VTK file, and gathers those that the web client draws.
class SnapshotWriter final : public FieldSink {
 public:
  SnapshotWriter(const Model& model, fs::path results, std::string name, bool with_cells)
      : model_(model), results_(std::move(results)), name_(std::move(name)), with_cells_(with_cells) {}

  void add(const std::string& part, const PatchSource& source) override {
    if (part == "cells" && !with_cells_) return;
    parts.push_back(part);
    write_vtu(results_ / snapshot_file(name_, part), [&](const PatchSink& sink) {
      const auto take = [&](const Patch& patch) {
        sink(patch);
        if (part == "particles") view.add_particles(patch);
        if (part == "cracks") view.add_cracks(patch);
        if (patch.element == CellType::kLine) view.add_lines(part, patch);
      };
      const auto take_whole = [&](const Patch& patch) {
        model_.whole ? take(with_mirror_images(patch, model_.symmetry())) : take(patch);
      };
      source(
          [&](const Patch& patch) { part == "particles" ? take_whole(with_place_fields(patch)) : take_whole(patch); });
    });
  }

  ViewFile view;
  std::vector<Field> node_fields;
  std::vector<std::string> parts;

 private:
  Patch with_place_fields(Patch patch) const {
    std::vector<Vec3> points = model_.inner_points;
    if (!points.empty()) points.resize(patch.point_count());
    // Voronoi cells have nuclei of their own, which are not the mesh's nodes.
    for (std::size_t i = 0; i < points.size() && model_.mesh.tessellation == Tessellation::kCarrier; ++i)
      points[i] = {patch.points[3 * i], patch.points[3 * i + 1], patch.points[3 * i + 2]};
    for (Field& field : place_fields(model_, points, displacements)) patch.point_fields.push_back(std::move(field));
    for (Field field : node_fields) {
      std::get<std::vector<float>>(field.values).resize(patch.point_count());
      patch.point_fields.push_back(std::move(field));
    }
    return patch;
  }

  const Model& model_;
  fs::path results_;
  std::string name_;
  bool with_cells_;
};

}  // namespace

Snapshots::Snapshots(const Model& model, Driver& driver, const SnapshotSettings& settings, fs::path results)
    : model_(model), driver_(driver), settings_(settings), results_(std::move(results)) {}

void Snapshots::observe() {
  if (!settings_.enabled) return;
  if (state_.peak.name.empty() || driver_.row().gauges[kLoad] > state_.peak.load) {
    state_.peak = label("peak");
    state_.peak_displacements.assign(driver_.displacements().begin(), driver_.displacements().end());
    driver_.solver().keep_peak();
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

Notices Snapshots::notices() const {
  if (!state_.reached_limit) {
    if (static_cast<double>(state_.written.size()) >= state_.intervals_passed) return {};
    return {
        {"snapshot-limit", "output",
         fmt::format("only {} of the {:.0f} snapshots that [output] asks for were saved, since each needs a row of the "
                     "curve to itself, and a stage that stops early has no more rows; ask for fewer",
                     state_.written.size(), state_.intervals_passed)}};
  }
  return {{"snapshot-limit", "output",
           fmt::format("only the first {} snapshots at intervals were saved; lengthen the interval in [output]",
                       kMaxIntervalSnapshots)}};
}

Snapshot Snapshots::label(std::string name) const {
  const Row& row = driver_.row();
  return {std::move(name), driver_.steps(), row.time, row.gauges[kDisplacement], row.gauges[kLoad]};
}

bool Snapshots::interval_has_passed() {
  if (!settings_.interval) return false;
  const double displacement = driver_.row().gauges[kDisplacement];
  state_.travel += std::abs(displacement - state_.last_displacement);
  state_.last_displacement = displacement;
  using enum SnapshotSettings::Measure;
  const double measure = settings_.measure == kTravel ? state_.travel
                         : settings_.measure == kTime ? driver_.row().time
                                                      : driver_.progress();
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
    for (const std::string& part : state_.parts)
      copy(snapshot_file(twin->name, part), snapshot_file(snapshot.name, part));
    copy(view_file(twin->name), view_file(snapshot.name));
  }
  state_.written.push_back(snapshot);
  write_snapshot_index(results_, state_.written, state_.parts);
}

void Snapshots::write_grids(const std::string& name, Moment moment) {
  const std::vector<double> displacements =
      model_.regions.recovered(moment == Moment::kPeak ? state_.peak_displacements : driver_.displacements());
  SnapshotWriter writer(model_, results_, name, settings_.cells);
  writer.moment = moment;
  writer.displacements = displacements;
  writer.has_finite_rotations = model_.settings.has_finite_rotations;
  writer.thresholds = settings_.thresholds;
  const Whole* whole = model_.whole.get();
  const Mesostructure& mesh = whole != nullptr ? whole->mesh : model_.mesh;
  const ElasticBodies& bodies = whole != nullptr ? whole->bodies : model_.bodies;
  const std::vector<Vec3>& positions = joint_positions(mesh, bodies);
  if (skin_.empty()) skin_ = joint_skin(mesh, bodies);
  // Those of the peak are not kept.
  const bool has_climate = model_.ageing && moment == Moment::kNow;
  if (has_climate) writer.node_fields = climate_fields(driver_.solver(), nullptr);
  const auto with_climate = [&](std::vector<Field> fields) {
    for (Field& field : has_climate ? climate_fields(driver_.solver(), whole) : std::vector<Field>()) {
      std::get<std::vector<float>>(field.values).resize(positions.size());
      fields.push_back(std::move(field));
    }
    return fields;
  };
  if (whole == nullptr) {
    writer.view.set_skin(skin_, positions, displacements,
                         with_climate(place_fields(model_, model_.inner_points, displacements)));
  } else {
    std::vector<Vec3> points;
    for (std::size_t node = 0; node < positions.size() && !model_.inner_points.empty(); ++node)
      points.push_back(model_.inner_points[whole->images[node].body]);
    writer.view.set_skin(skin_, positions, whole->displacements(displacements),
                         with_climate(place_fields(model_, points, displacements)));
  }
  driver_.solver().write_fields(writer);
  writer.view.write(results_ / view_file(name));
  state_.parts = writer.parts;
}

}  // namespace ldpm
