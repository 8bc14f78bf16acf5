#include "report/files/amounts.h"

#include <fmt/format.h>

#include <cmath>

namespace ldpm {

std::string rounded_text(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  return std::abs(value) >= std::pow(10, digits) - 1 ? fmt::format("{:.0f}", std::stod(text)) : text;
}

AmountFormat::AmountFormat(Figure figure, double size) : unit_(figure->unit) {
  const auto use = [&](double scale, const char* unit) {
    scale_ = scale;
    unit_ = unit;
  };
  if (figure->role == FigureKind::kModulus) use(1e-3, "GPa");
  if (figure->role == FigureKind::kShare) use(100, "%");
  if (figure->unit == "N" && std::abs(size) >= 1e3) use(1e-3, "kN");
  if (figure->unit == "N·mm") std::abs(size) >= 1e6 ? use(1e-6, "kN·m") : use(1e-3, "N·m");
}

}  // namespace ldpm
