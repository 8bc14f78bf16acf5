#include "client/cli/display/plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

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

  std::string row(int index) const {
    std::string text;
    for (const int dots : cells_[index]) {
      // U+2800 + dots, in UTF-8.
      text += dots == 0
                  ? " "
                  : std::string{'\xE2', static_cast<char>(0xA0 | dots >> 6), static_cast<char>(0x80 | (dots & 63))};
    }
    return text.erase(text.find_last_not_of(' ') + 1);
  }

 private:
  void draw_dot(double x, double y) {
    constexpr int kDots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const long across = std::lround(x * (2 * columns_ - 1));
    const long down = std::lround((1 - y) * (4 * rows_ - 1));
    cells_[down / 4][across / 2] |= kDots[down % 4][across % 2];
  }

  int columns_;
  int rows_;
  std::vector<std::vector<int>> cells_;
};

}  // namespace

std::vector<std::string> plot_curve(std::span<const CurvePoint> curve, int columns, int rows) {
  const int width = columns - kLabelWidth - 2;
  const int height = rows - kAxisRows;
  if (width < 24 || height < 3) return {};

  std::vector<CurvePoint> points(curve.begin(), curve.end());
  std::erase_if(points,
                [](CurvePoint point) { return !std::isfinite(point.displacement) || !std::isfinite(point.load); });
  Range x;
  Range y;
  for (const CurvePoint& point : points) {
    x.include(point.displacement);
    y.include(point.load);
  }
  BrailleCanvas canvas(width, height);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const CurvePoint& from = points[i > 0 ? i - 1 : 0];
    canvas.draw_line(x.share(from.displacement), y.share(from.load), x.share(points[i].displacement),
                     y.share(points[i].load));
  }

  std::vector<std::string> lines;
  for (int row = 0; row < height; ++row) {
    const bool is_end = row == 0 || row == height - 1;
    const std::string label = is_end ? force_text(row == 0 ? y.high : y.low) : row == height / 2 ? "load" : "";
    lines.push_back(fmt::format("{0:>{1}.{1}} {2}{3}", label, kLabelWidth, is_end ? "┤" : "│", canvas.row(row)));
  }
  lines.push_back(fmt::format("{:{}} └{:─<{}}", "", kLabelWidth, "", width));
  const std::string first = fmt::format("{:.3g}", x.low);
  const std::string last = fmt::format("{:.3g} mm", x.high);
  const int gap = width - static_cast<int>(first.size() + last.size());
  lines.push_back(fmt::format("{:{}}  {}{:^{}}{}", "", kLabelWidth, first, gap > 13 ? "displacement" : "", gap, last));
  return lines;
}

}  // namespace ldpm
