#include "core/solvers/driver.h"

#include <gmock/gmock.h>

#include <sstream>

#include "core/base/state_archive.h"
#include "core/mechanics/assembly.h"

namespace ldpm {
namespace {

constexpr double kSpringRate = 10;  // N/mm
constexpr int kStepsOfStage = 8;
constexpr double kSecondsOfStep = 0.5;

// One spring on one degree of freedom. Every fourth step ends a row, and every other try fails.
class SpringSolver final : public Solver {
 public:
  explicit SpringSolver(TestState& test) : test_(test) {}

  void begin_stage() override {}
  std::optional<Increment> advance() override {
    if (tries_++ % 2 == 0) return std::nullopt;
    const double fraction = test_.clock.fraction + 1.0 / kStepsOfStage;
    test_.actuators.prescribe(fraction, displacements_);
    forces_[0] = kSpringRate * displacements_[0];
    test_.actuators.measure(displacements_, forces_);
    return Increment{fraction, fraction == 0.5 || fraction == 1, fraction == 1, test_.clock.time + kSecondsOfStep};
  }
  void complete(Row& /*row*/) override {}
  std::span<const double> channel(GaugeChannel wanted) const override {
    return wanted == kReactionChannel ? forces_ : displacements_;
  }
  void transfer(StateArchive& archive) override { archive(displacements_, forces_); }
  void keep_peak() override {}
  void write_fields(FieldSink& /*sink*/) override {}
  Summary figures() const override { return {}; }

 private:
  TestState& test_;
  int tries_ = 0;
  std::vector<double> displacements_ = {0};
  std::vector<double> forces_ = {0};
};

struct SpringModel final : Model {
  // Each stage moves the spring's end on by so many mm.
  explicit SpringModel(const std::vector<double>& travels) {
    loading.actuators = {{{{0, 1}}}};
    loading.gauges = {{"", kDisplacementChannel, {{0, 1}}},
                      {"", kActuatorLoadChannel, {{0, 1}}},
                      {"", kDisplacementChannel, {{0, 1}}, /*first_stage=*/1}};
    for (const double travel : travels)
      loading.stages.push_back({.actions = {{0, Control::kDisplacement, {{1, travel}}}}});
  }
  std::unique_ptr<Solver> make_solver(TestState& test) const override { return std::make_unique<SpringSolver>(test); }
  std::uint64_t layout_hash() const override { return 0; }
};

// The time, the stage, the work and the gauges of each row.
std::vector<std::vector<double>> rows_to_the_end(Driver& driver) {
  std::vector<std::vector<double>> rows;
  while (!driver.finished()) {
    if (!driver.step()) continue;
    const Row& row = driver.row();
    std::vector<double>& cells =
        rows.emplace_back(std::vector{row.time, static_cast<double>(row.stage), row.energies.external_work});
    cells.insert(cells.end(), row.gauges.begin(), row.gauges.end());
  }
  return rows;
}

TEST(Driver, KeepsTheClockTheStagesAndTheZeroOfEachGauge) {
  const SpringModel model({2, -1});
  Driver driver(model);
  const std::vector<std::vector<double>> expected = {
      {2, 0, 5, 1, 10, 0}, {4, 0, 20, 2, 20, 0}, {6, 1, 11.25, 1.5, 15, -0.5}, {8, 1, 5, 1, 10, -1}};
  EXPECT_EQ(rows_to_the_end(driver), expected);
  EXPECT_EQ(driver.steps(), 2U * kStepsOfStage);
  EXPECT_EQ(driver.progress(), 1);
}

TEST(Driver, EndsAStageWithTheStepThatPassesItsMark) {
  SpringModel model({8, 8});
  model.loading.stages[0].until = {.gauge = kLoad, .above = 25};
  Driver driver(model);
  const auto rows = rows_to_the_end(driver);
  EXPECT_THAT(rows.front(), testing::ElementsAre(1.5, 0, 45, 3, 30, 0));
  EXPECT_THAT(rows.back(), testing::ElementsAre(5.5, 1, 605, 11, 110, 8));
}

TEST(Driver, GoesOnFromAnyStepAsIfItHadNotStopped) {
  const SpringModel model({2, -1});
  for (int tries = 0; tries < 4 * kStepsOfStage; ++tries) {
    Driver first(model);
    for (int i = 0; i < tries; ++i) first.step();
    std::stringstream saved;
    cereal::PortableBinaryOutputArchive output(saved);
    StateArchive saving(&output);
    first.transfer(saving);
    Driver second(model);
    cereal::PortableBinaryInputArchive input(saved);
    StateArchive loading(&input);
    second.transfer(loading);
    EXPECT_EQ(rows_to_the_end(second), rows_to_the_end(first)) << tries;
  }
}

// It adds the time of the step to the one force, or else doubles the force that it finds.
class Probe final : public Element {
 public:
  explicit Probe(bool doubles) : doubles_(doubles) {}

  void add_forces(const Step& step, std::span<double> forces) override {
    forces[0] += doubles_ ? forces[0] : step.time;
  }
  bool reads_forces() const override { return doubles_; }
  void add_energies(Energies& /*energies*/) override {}
  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override { return nullptr; }
  void add_stiffness(const StiffnessSink& /*sink*/) const override {}

 private:
  bool doubles_;
};

TEST(Assembly, PutsLastTheOneElementThatReadsTheOthers) {
  Assembly assembly;
  for (const bool doubles : {false, true, false}) assembly.add(std::make_unique<Probe>(doubles));
  std::vector<double> displacements = {0};
  std::vector<double> forces = {0};
  assembly.add_forces(displacements, forces, {.time = 3});
  EXPECT_EQ(forces[0], 12);
  EXPECT_THROW(assembly.add(std::make_unique<Probe>(true)), std::logic_error);
}

TEST(Assembly, RefusesLinksThatItWouldFollowWrongly) {
  const std::vector<Link> chained = {{1, 2, 1}, {2, 3, 1}};
  const std::vector<Link> scattered = {{1, 8, 1}, {2, 8, 1}, {1, 9, 1}};
  EXPECT_THROW(Assembly{chained}, std::logic_error);
  EXPECT_THROW(Assembly{scattered}, std::logic_error);
}

}  // namespace
}  // namespace ldpm
