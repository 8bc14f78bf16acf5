// Times each explicit law's kernel and its plain scalar solver, from a state past the peak load, and prints a table.
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <hwy/targets.h>

#include <cstdlib>
#include <map>

#include "core/base/parallel.h"
#include "core/elements/facets/facet_forces.h"
#include "core/solvers/driver.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/scalar_lattice.h"
#include "tests/core/oracle/scalar_struts.h"

namespace ldpm {
namespace {

constexpr std::size_t kSteps = 200;
constexpr std::size_t kScalarSteps = 20;

// The nodes' motion in a test: a sparse lead-in that builds up the damage, and then consecutive steps from half way on.
struct Recording {
  std::vector<std::vector<double>> lead_in;
  std::vector<std::vector<double>> steps;
};

Recording record(const ParticleModel& model) {
  Recording recording;
  Driver driver(model);
  for (int rows = 0; recording.steps.size() < kSteps;) {
    const bool ends_row = driver.step();
    const std::span<const double> motion = driver.displacements();
    if (driver.progress() > 0.5) {
      recording.steps.emplace_back(motion.begin(), motion.end());
    } else if (ends_row && ++rows % 4 == 0) {
      recording.lead_in.emplace_back(motion.begin(), motion.end());
    }
  }
  return recording;
}

template <class Forces>
void replay(benchmark::State& state, Forces forces, const Recording& recording) {
  std::vector<double> result(recording.steps.front().size());
  for (const auto& motion : recording.lead_in) forces.update(motion, result);
  auto motion = recording.steps.begin();
  for ([[maybe_unused]] auto iteration : state) forces.update(*motion++, result);
}

// Keeps the fastest repetition, which other work on the machine has disturbed least.
class Timer : public benchmark::BenchmarkReporter {
 public:
  template <class Body>
  double nanoseconds(std::size_t iterations, int repetitions, const Body& body) {
    benchmark::ClearRegisteredBenchmarks();
    benchmark::RegisterBenchmark("", body)
        ->Iterations(static_cast<std::int64_t>(iterations))
        ->Repetitions(repetitions)
        ->UseRealTime();
    least_ = HUGE_VAL;
    benchmark::RunSpecifiedBenchmarks(this);
    return least_;
  }

  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration) least_ = std::min(least_, run.GetAdjustedRealTime());
    }
  }

 private:
  double least_ = 0;
};

// In bytes per ns, read and written, on two threads and far beyond the caches.
double memory_bandwidth(Timer& timer) {
  constexpr std::size_t kBlock = 1 << 16;
  constexpr std::size_t kBlocks = 2048;
  std::vector<float> values(kBlock * kBlocks, 1);
  limit_threads(2);
  const auto sweep = [&](benchmark::State& state) {
    for ([[maybe_unused]] auto iteration : state) {
      parallel_for(kBlocks, 1, [&](std::size_t block) {
        float* const first = &values[block * kBlock];
        for (std::size_t i = 0; i < kBlock; ++i) first[i] += 1;
      });
    }
  };
  return static_cast<double>(2 * sizeof(float) * values.size()) / timer.nanoseconds(3, 3, sweep);
}

// What a step reads, and what it both reads and writes.
double bytes_moved(const ParticleModel& model) {
  std::size_t bytes = 0;
  for (const Chunk& chunk : model.lattice.chunks) {
    bytes += chunk.bundles.size() * (sizeof(EdgeBundle) + 2 * sizeof(Lanes) * 6);
    bytes +=
        chunk.rows.size() * (sizeof(FacetRow) + 2 * sizeof(Lanes) * (3 + model.materials[0].kernel->history_size()));
  }
  return static_cast<double>(bytes);
}

template <class MakeOracle>
void compare(Timer& timer, double bandwidth, const char* law, const std::string& job, const std::string& inputs,
             const MakeOracle& oracle_for) {
  limit_threads(0);
  const ParticleModel model = model_from(job, inputs);
  const Recording recording = record(model);
  const auto facets = static_cast<double>(model.lattice.facet_count);
  const double scalar = timer.nanoseconds(
      kScalarSteps, 2, [&](benchmark::State& state) { replay(state, oracle_for(model.mesh), recording); });
  for (const std::int64_t disabled : {std::int64_t{0}, std::int64_t{HWY_AVX2 - 1}}) {
    if (disabled != 0 && (hwy::SupportedTargets() & disabled) == 0) continue;
    hwy::DisableTargets(disabled);
    const std::shared_ptr<const FacetKernel> kernel = model_from(job, inputs).materials[0].kernel;
    std::array<double, 2> times;
    for (const std::size_t threads : {1, 2}) {
      limit_threads(threads);
      times[threads - 1] = timer.nanoseconds(kSteps, 5, [&](benchmark::State& state) {
        replay(state, FacetForces(model.mesh, model.lattice, {kernel.get()}), recording);
      });
    }
    fmt::print("| {}, {} | {} | {:.0f} | {:.1f} ({:.0f}×) | {:.1f} ({:.2f}×) | {:.0f}% |\n", law, instruction_set(),
               model.lattice.facet_count, scalar / facets, times[0] / facets, scalar / times[0], times[1] / facets,
               times[0] / times[1], 100 * bytes_moved(model) / times[1] / bandwidth);
    hwy::DisableTargets(0);
  }
}

// Both kernels replay one cylinder's crushing, so they differ in nothing but the additions to the law.
void weigh_additions(Timer& timer) {
  constexpr int kRounds = 5;
  const std::string job = R"(preset: "C30/37" specimen { shape: SHAPE_CYLINDER diameter: 150 height: 300 }
                             test { kind: KIND_COMPRESSION displacement: 1.4 })";
  const ParticleModel model = model_from(job);
  const Recording recording = record(model);
  const std::array kernels = {
      model.materials[0].kernel,
      model_from(job + "material { cohesion_length: 0 softening_tail: 0 }").materials[0].kernel};
  limit_threads(1);
  std::array<double, 2> times = {HUGE_VAL, HUGE_VAL};
  for (std::size_t i = 0; i < kRounds * kernels.size(); ++i) {
    const auto body = [&](benchmark::State& state) {
      replay(state, FacetForces(model.mesh, model.lattice, {kernels[i % 2].get()}), recording);
    };
    times[i % 2] = std::min(times[i % 2], timer.nanoseconds(kSteps, 1, body));
  }
  fmt::print(
      "\nAt a cylinder's peak, [our additions to the law](model.md#additions-to-the-law) add {:.0f}% to the kernel's "
      "time.\n",
      100 * (times[0] / times[1] - 1));
}

void run(const std::string& reference) {
  Timer timer;
  const double bandwidth = memory_bandwidth(timer);
  fmt::print(
      "| law | facets | scalar, ns | one thread, ns (gain) | two threads, ns (further gain) | of {:.0f} GB/s |\n",
      bandwidth);
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  compare(timer, bandwidth, "concrete", R"(preset: "concrete-benchmark" specimen { shape: SHAPE_IMPORTED mesh: "prism" }
          test { kind: KIND_COMPRESSION displacement: 2 })",
          reference + "/meshes",
          [](const Mesostructure& mesh) { return ScalarLattice(mesh, preset_parameters("concrete-benchmark")); });
  compare(timer, bandwidth, "rock",
          R"(preset: "bleurswiller-sandstone" specimen { shape: SHAPE_CYLINDER diameter: 2.4 height: 2.4 }
          test { kind: KIND_COMPRESSION ends: ENDS_FIXED displacement: 0.04 })",
          "", [](const Mesostructure& mesh) { return ScalarLattice(mesh, sandstone_parameters()); });
  compare(timer, bandwidth, "struts", R"(preset: "csl-ballatore" specimen { shape: SHAPE_BOX size: [150, 150, 300] }
          test { kind: KIND_COMPRESSION ends: ENDS_FIXED displacement: 1.2 })",
          "", [](const Mesostructure& mesh) { return ScalarStruts(mesh, ballatore_parameters(), 3); });
  weigh_additions(timer);
}

}  // namespace
}  // namespace ldpm

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const char* reference = std::getenv("LDPM_REFERENCE_DATA");
  try {
    ldpm::run(reference != nullptr ? reference : "../shared/reference");
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\nLDPM_REFERENCE_DATA names the folder of the reference data.\n", error.what());
    return 1;
  }
}
