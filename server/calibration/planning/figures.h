#pragma once

#include <string>
#include <string_view>

#include "common/results/figures.h"
#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// A key of a test's `measured`.
struct FittedFigure {
  std::string_view name;
  Figure figure;
  // It goes with these powers of the strengths and of the modulus.
  int strength_power;
  int modulus_power;
  double factor = 1;  // from the summary's unit
};

const FittedFigure& fitted_figure(std::string_view name);

// Lists the figures of `test` in `shown`. Throws InputError, at a key under `key`, for one that the job does not give.
void list_figures(const v1::FitTest& test, const std::string& key, v1::Fit::Test& shown);

inline bool has_residual_strengths(const v1::Figures& figures) {
  return figures.has_fr1() || figures.has_fr2() || figures.has_fr3() || figures.has_fr4();
}

}  // namespace ldpm
