#pragma once

#include <string>

#include "common/results/figures.h"

// Figures as people read them.
namespace ldpm {

// With so many significant digits, but never with an exponent for a large number.
std::string rounded_text(double value, int digits);

// A unit that suits a figure of about `size`, for all the numbers of one row.
class AmountFormat {
 public:
  AmountFormat(Figure figure, double size);

  const std::string& unit() const { return unit_; }
  std::string number(double value, int digits = 3) const { return rounded_text(scale_ * value, digits); }
  std::string with_unit(double value, int digits = 3) const {
    return number(value, digits) + (unit_.empty() ? "" : " ") + unit_;
  }

 private:
  double scale_ = 1;
  std::string unit_;
};

}  // namespace ldpm
