// Prints the declared figures, columns and warnings as JSON, for results.py.

#include <iostream>
#include <nlohmann/json.hpp>

#include "common/results/columns.h"
#include "common/results/figures.h"
#include "common/results/notices.h"
#include "core/standard_tests/standard_test.h"

namespace ldpm {
namespace {

using Json = nlohmann::ordered_json;

const char* role_word(FigureKind::Role role) {
  switch (role) {
    case FigureKind::kPlain:
      return "plain";
    case FigureKind::kStrength:
      return "strength";
    case FigureKind::kSpent:
      return "spent";
    case FigureKind::kPeak:
      return "peak";
    case FigureKind::kModulus:
      return "modulus";
    case FigureKind::kShare:
      return "share";
    case FigureKind::kHarm:
      return "harm";
    case FigureKind::kNoAmount:
      break;
  }
  return "no amount";
}

Json tests_that_report(const FigureKind& figure) {
  Json names = Json::array();
  for (const StandardTest& test : standard_tests()) {
    if (test.reports(Figure::find(figure.name).value())) names.push_back(test.name);
  }
  return names;
}

Json describe(const FigureKind& figure) {
  return {{"name", figure.name},
          {"unit", figure.unit},
          {"label", figure.label},
          {"meaning", figure.meaning},
          {"tests", tests_that_report(figure)},
          {"role", role_word(figure.role)},
          {"needs_peak", figure.needs_peak()},
          {"every_run", figure.is_in(FigureKind::kEveryRun)},
          {"some_runs", figure.is_in(FigureKind::kSomeRuns)},
          {"lab", figure.is_in(FigureKind::kLab)},
          {"mesh", figure.is_in(FigureKind::kMesh)},
          {"headline", figure.is_in(FigureKind::kHeadline)},
          {"effort", figure.is_in(FigureKind::kEffort)}};
}

Json describe(const ColumnKind& column) {
  return {{"name", column.name},     {"unit", column.unit},       {"label", column.label},
          {"curves", column.curves}, {"meaning", column.meaning}, {"in_balance", column.is_in_balance}};
}

Json describe(const NoticeKind& notice) {
  return {{"name", notice.name}, {"checked", notice.is_checked}, {"meaning", notice.meaning}};
}

Json describe_all(const auto& table) {
  Json all = Json::array();
  for (const auto& entry : table) all.push_back(describe(entry));
  return all;
}

}  // namespace
}  // namespace ldpm

int main() {
  using namespace ldpm;
  std::cout << Json{
      {"figures", describe_all(kFigures)}, {"columns", describe_all(kColumns)}, {"notices", describe_all(kNotices)}};
}
