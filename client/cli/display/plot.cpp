#include "client/cli/display/plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/cli/display/wording.h"

namespace ldpm {
namespace {

constexpr int kLabelWidth = 10;
constexpr int kAxisRows = 2;

// The values along an axis, which always include zero.
struct Range {
  double low = 0;
  double high = 0;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  // Halved, so that no difference overflows.
  double share(double value) const { return high / 2 > low / 2 ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0; }
};

// Each character is two dots wide and four high. Positions are shares of the width and height, from the lower left.
class BrailleCanvas {
 public:
  BrailleCanvas(int columns, int rows) : columns_(columns), rows_(rows), cells_(rows, std::vector<int>(columns)) {}

  void draw_line(double x0, double y0, double x1, double y1) {
    const int steps = 1 + static_cast<int>(std::max(std::abs(x1 - x0) * 2 * columns_, std::abs(y1 - y0) * 4 * rows_));
    for (int i = 0; i <= steps; ++i) draw_dot(std::lerp(x0, x1, 1.0 * i / steps), std::lerp(y0, y1, 1.0 * i / steps));
  }

  // Later lines are in colour.
  void highlight() { ink_ = kHighlighted; }

  std::string row(int index) const {
    std::string text;
    for (const int cell : cells_[index]) {
      const int dots = cell & 0xFF;
      if (cell >= kHighlighted) text += "\x1B[36m";
      // U+2800 + dots, in UTF-8.
      text += dots == 0
                  ? " "
                  : std::string{'\xE2', static_cast<char>(0xA0 | dots >> 6), static_cast<char>(0x80 | (dots & 63))};
      if (cell >= kHighlighted) text += "\x1B[0m";
    }
    return text.erase(text.find_last_not_of(' ') + 1);
  }

 private:
  void draw_dot(double x, double y) {
    constexpr int kDots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const long across = std::lround(x * (2 * columns_ - 1));
    const long down = std::lround((1 - y) * (4 * rows_ - 1));
    cells_[down / 4][across / 2] |= kDots[down % 4][across % 2] | ink_;
  }

  static constexpr int kHighlighted = 0x100;

  int ink_ = 0;
  int columns_;
  int rows_;
  std::vector<std::vector<int>> cells_;
};

struct Labels {
  std::string (*y_text)(double);
  std::string y_name;
  std::string x_name;
  std::string x_unit;
};

// The last of the curves is highlighted, if there are several.
std::vector<std::string> plot_curves(std::vector<std::vector<CurvePoint>> curves, const Labels& labels, int columns,
                                     int rows) {
  const int width = columns - kLabelWidth - 2;
  const int height = rows - kAxisRows;
  if (width < 24 || height < 3) return {};
  Range x;
  Range y;
  for (std::vector<CurvePoint>& points : curves) {
    std::erase_if(points,
                  [](CurvePoint point) { return !std::isfinite(point.displacement) || !std::isfinite(point.load); });
    for (const CurvePoint& point : points) {
      x.include(point.displacement);
      y.include(point.load);
    }
  }
  BrailleCanvas canvas(width, height);
  for (const std::vector<CurvePoint>& points : curves) {
    if (curves.size() > 1 && &points == &curves.back()) canvas.highlight();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const CurvePoint& from = points[i > 0 ? i - 1 : 0];
      canvas.draw_line(x.share(from.displacement), y.share(from.load), x.share(points[i].displacement),
                       y.share(points[i].load));
    }
  }

  std::vector<std::string> lines;
  for (int row = 0; row < height; ++row) {
    const bool is_end = row == 0 || row == height - 1;
    const std::string label = is_end              ? labels.y_text(row == 0 ? y.high : y.low)
                              : row == height / 2 ? labels.y_name
                                                  : "";
    lines.push_back(fmt::format("{0:>{1}.{1}} {2}{3}", label, kLabelWidth, is_end ? "┤" : "│", canvas.row(row)));
  }
  lines.push_back(fmt::format("{:{}} └{:─<{}}", "", kLabelWidth, "", width));
  const std::string first = fmt::format("{:.3g}", x.low);
  const std::string last = fmt::format("{:.3g}{}", x.high, labels.x_unit);
  const int gap = width - static_cast<int>(first.size() + last.size());
  lines.push_back(fmt::format("{:{}}  {}{:^{}}{}", "", kLabelWidth, first,
                              gap > std::ssize(labels.x_name) + 1 ? labels.x_name : "", gap, last));
  return lines;
}

}  // namespace

std::vector<std::string> plot_curve(std::span<const CurvePoint> curve, int columns, int rows) {
  return plot_curves({{curve.begin(), curve.end()}}, {force_text, "load", "displacement", " mm"}, columns, rows);
}

std::vector<std::string> plot_match(std::span<const CurvePoint> simulated,
                                    std::span<const std::vector<CurvePoint>> measured, const std::string& x_name,
                                    int columns, int rows) {
  std::vector<std::vector<CurvePoint>> curves(measured.begin(), measured.end());
  curves.emplace_back(simulated.begin(), simulated.end());
  return plot_curves(curves, {[](double value) { return fmt::format("{:.4g}", value); }, "", x_name, ""}, columns,
                     rows);
}

}  // namespace ldpm
