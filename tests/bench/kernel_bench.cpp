// Times the production kernel and the plain scalar solver on the published prism, from a state past its peak load.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <cstdlib>
#include <map>

#include "core/solver/explicit_solver.h"
#include "core/solver/parallel.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/scalar_lattice.h"

namespace ldpm {
namespace {

// The nodes' motion in the fixed-end compression test: a sparse lead-in that builds up the damage, and then a run of
// consecutive steps from 1 mm on.
struct Recording {
  std::vector<std::vector<double>> lead_in;
  std::vector<std::vector<double>> steps;
};

Recording record(const Model& model) {
  Recording recording;
  ExplicitSolver solver(model);
  while (recording.steps.size() < 200) {
    const bool ends_row = solver.step();
    const std::span<const double> motion = solver.displacements();
    if (solver.progress() > 0.5) {
      recording.steps.emplace_back(motion.begin(), motion.end());
    } else if (ends_row) {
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

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name == "median") nanoseconds[run.run_name.function_name] = run.GetAdjustedRealTime();
    }
  }
  std::map<std::string, double> nanoseconds;
};

void run(const std::string& reference) {
  const Model model = model_from(R"(preset: "concrete-benchmark" specimen { shape: SHAPE_IMPORTED mesh: "prism" }
                                    test { kind: KIND_COMPRESSION displacement: 2 })",
                                 reference + "/meshes");
  const Recording recording = record(model);
  const auto add = [&](const std::string& name, const auto& body) {
    benchmark::RegisterBenchmark(name.c_str(), body)->Iterations(recording.steps.size())->Repetitions(3)->UseRealTime();
  };
  add("plain scalar double, 1 thread", [&](benchmark::State& state) {
    replay(state, ScalarLattice(model.mesh, preset_parameters("concrete-benchmark")), recording);
  });
  for (const int threads : {1, 2}) {
    add(fmt::format("production {}, {} thread{}", instruction_set(), threads, threads > 1 ? "s" : ""),
        [&, threads](benchmark::State& state) {
          limit_threads(threads);
          replay(state, FacetForces(model.lattice, *model.material.kernel), recording);
        });
  }
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  const double scalar = reporter.nanoseconds["plain scalar double, 1 thread"];
  for (const auto& [name, nanoseconds] : reporter.nanoseconds) {
    fmt::print("{:32} {:6.2f} ns per facet update {:6.1f} x\n", name,
               nanoseconds / static_cast<double>(model.lattice.facet_count), scalar / nanoseconds);
  }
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
