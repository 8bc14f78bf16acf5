#include "server/calibration/planning/measurement.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "common/files.h"
#include "common/tables/text_table.h"
#include "server/calibration/curves/preparation.h"
#include "server/calibration/curves/stored_curves.h"
#include "server/calibration/planning/specimens.h"
#include "server/calibration/planning/test_kinds.h"
#include "server/calibration/planning/test_request.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostCurves = 60;
// The points that are kept: of a test's curves together, and the limits for each.
constexpr std::size_t kPointsOfTest = 800;
constexpr std::size_t kFewestPoints = 50;
constexpr std::size_t kMostPoints = 150;
constexpr int kUsualSpecimens = 3;

static_assert(static_cast<int>(CurveEnding::kElastic) == v1::FitPlan::ELASTIC &&
              static_cast<int>(CurveEnding::kSoftened) == v1::FitPlan::SOFTENED);

struct TestRecords {
  std::vector<Record> records;
  // Those of each entry of `curve` in turn. A file that is named again is not read again.
  std::vector<std::size_t> order;
};

std::string curve_key(const v1::FitTest& given, const std::string& key, const std::string& file) {
  return fmt::format("{}.curve[{}]", key, std::ranges::find(given.curve(), file) - given.curve().begin());
}

TestRecords records_of(const v1::FitTest& given, CurveFiles& files, CurveRequest& request) {
  TestRecords test;
  for (const std::string& file : given.curve()) {
    if (std::ranges::count(test.records, file, &Record::file) == 0) {
      for (Record& record : records_in(files[file], request)) test.records.push_back(std::move(record));
    }
    for (std::size_t i = 0; i < test.records.size(); ++i) {
      if (test.records[i].file == file) test.order.push_back(i);
    }
    if (test.order.size() <= kMostCurves) continue;
    throw InputError::in_file(file, 0,
                              fmt::format("brings the test over its limit of {} specimens; fit fewer", kMostCurves));
  }
  return test;
}

void store_band(const Record& record, const FittedCurve& curve, v1::Fit::Test& shown) {
  shown.clear_band();
  for (Trace edge : record.band) {
    for (Point& point : edge) point.x = std::max(0.0, point.x - curve.shift);
    store(thinned(cut_at(edge, farthest_x(curve.trace)), kMostPoints), *shown.add_band());
  }
}

void note_endings(const TestRecords& read, const FittedCurves& fitted, v1::FitPlan::Ending ending,
                  v1::Fit::Test& shown) {
  if (ending == v1::FitPlan::AT_PEAK) shown.add_notes("the curve is taken to end at the specimen's peak load");
  if (ending == v1::FitPlan::ELASTIC) shown.add_notes("the curve is straight, so it tells only the stiffness");
  for (std::size_t i = 0; i < read.records.size() && ending >= v1::FitPlan::AT_PEAK; ++i) {
    const CurveEnding own = fitted.curves[i].ending;
    if (own >= CurveEnding::kAtPeak) continue;
    shown.add_notes(fmt::format("{}: the curve stops before its peak, so it tells {}", read.records[i].name,
                                own == CurveEnding::kElastic ? "only the stiffness" : "no strength"));
  }
}

void read_curves(CurveFiles& files, CurveRequest& request, v1::FitPlan::Test& test, v1::Fit::Test& shown,
                 v1::Fit& fit) {
  const TestRecords read = records_of(test.given(), files, request);
  const FittedCurves fitted = prepared(read.records, request);
  if (fitted.straight_part) {
    test.add_straight_part(fitted.straight_part->low);
    test.add_straight_part(fitted.straight_part->high);
  }
  const std::size_t points = std::clamp(kPointsOfTest / read.order.size(), kFewestPoints, kMostPoints);
  std::vector<std::pair<Trace, Trace>> thin;
  for (std::size_t i = 0; i < read.records.size(); ++i) {
    const Record& record = read.records[i];
    const FittedCurve& curve = fitted.curves[i];
    thin.emplace_back(thinned(record.trace, points), thinned(curve.trace, points));
    if (!record.band.empty()) store_band(record, curve, shown);
    for (const auto& notes : {record.notes, curve.notes}) {
      for (const std::string& note : notes) shown.add_notes(record.name + ": " + note);
    }
    for (const std::string& warning : record.warnings) {
      const std::string placed = record.file + ": " + warning;
      if (std::ranges::count(fit.warnings(), placed) == 0) fit.add_warnings(placed);
    }
  }
  for (const std::size_t i : read.order) {
    store(thin[i].first, *shown.add_raw());
    store(thin[i].second, *shown.add_measured());
    const auto ending = static_cast<v1::FitPlan::Ending>(fitted.curves[i].ending);
    test.add_endings(ending);
    test.set_ending(std::max(test.ending(), ending));
  }
  note_endings(read, fitted, test.ending(), shown);
}

}  // namespace

const RecordFile& CurveFiles::operator[](const std::string& name) {
  if (const auto known = parsed_.find(name); known != parsed_.end()) return known->second;
  try {
    return parsed_.try_emplace(name, read_file(inputs_ / name, kMaxTableBytes), name).first->second;
  } catch (const std::system_error& error) {
    throw InputError::in_file(name, 0,
                              error.code() == std::errc::file_too_large
                                  ? fmt::format("is over the limit of {} MiB; thin it out", kMaxTableBytes >> 20)
                                  : "was not uploaded; add it to the fit's files");
  }
}

void read_measurements(CurveFiles& files, const std::string& key, v1::FitPlan::Test& test, v1::Fit::Test& shown,
                       v1::Fit& fit) {
  v1::FitTest& given = *test.mutable_given();
  if (!given.has_keep_toe()) given.set_keep_toe(is_confined(given.job()) || is_rock(given.job()));
  CurveRequest request = request_of(given, key);
  if (given.curve().empty()) {
    const bool has_stress = !kind_of(given.job().test()).is_custom() && !given.measured().has_peak_load();
    request.name_axes("displacement", has_stress ? "stress" : "load");
  } else {
    try {
      read_curves(files, request, test, shown, fit);
    } catch (InputError& error) {
      if (error.key.empty()) error.key = curve_key(given, key, error.file);
      throw;
    }
  }
  given.set_x(request.x.gauge);
  given.set_y(request.y.gauge);
  shown.set_x(request.axis(given.x()).column);
  shown.set_y(request.axis(given.y()).column);
  if (given.has_specimens()) return;
  int whole = 0;
  for (int i = 0; i < shown.measured_size(); ++i) whole += stops_early(test, i) ? 0 : 1;
  given.set_specimens(given.curve().empty() || !shown.band().empty() ? kUsualSpecimens : whole);
}

}  // namespace ldpm
