#pragma once

#include <deque>
#include <vector>

namespace ldpm {

// Speeds up a fixed-point iteration: the next guess is the blend of the last few whose residual would be least
// (Anderson 1965; Pulay 1980).
class AndersonAcceleration {
 public:
  // `correction` is what the iteration makes of `residual`, and their product measures it. `improved` is the guess that
  // the plain iteration would go on with.
  std::vector<double> next(std::vector<double> improved, std::vector<double> residual, std::vector<double> correction);

 private:
  struct Iterate {
    std::vector<double> improved;
    std::vector<double> residual;
    std::vector<double> correction;
    std::deque<double> products;  // with those before it, and itself
  };

  std::deque<Iterate> iterates_;
};

}  // namespace ldpm
