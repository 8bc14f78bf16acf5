#pragma once

#include <string>
#include <vector>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// Shows a fit on standard error: in a terminal, its curves as they close in on the measurements; elsewhere a line for
// each round.
class FitView {
 public:
  void show(const v1::Fit& fit);

 private:
  std::size_t drawn_lines_ = 0;
  std::string logged_;
};

// Its parameters, its match and its notes; on standard error, its warnings.
void print_fit(const v1::Fit& fit);
void print_fit_estimate(const std::string& file, const v1::Fit& fit);
void print_table(const std::vector<v1::Fit>& fits);

}  // namespace ldpm
