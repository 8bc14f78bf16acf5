#include "common/svg_plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "common/svg_text.h"

namespace ldpm {
namespace {

constexpr double kWidth = 720;
constexpr double kHeight = 460;
constexpr double kLeft = 80;
constexpr double kRight = kWidth - 30;
constexpr double kTop = 56;
constexpr double kBottom = kHeight - 60;
constexpr const char* kSolid = R"(stroke="#1766b5" stroke-width="2")";
constexpr const char* kDoubtful = R"(stroke="#1766b5" stroke-width="2" stroke-dasharray="3 5")";
constexpr const char* kDashed = R"(stroke="#c2410c" stroke-width="2" stroke-dasharray="6 5")";

// Spans zero and the data, in steps of 1, 2 or 5 times a power of ten.
class Axis {
 public:
  Axis(std::span<const double> values, double headroom, double from_pixel, double to_pixel)
      : from_pixel_(from_pixel), to_pixel_(to_pixel) {
    const double low = std::min(0.0, std::ranges::min(values));
    const double high = std::max(low + 1e-12, headroom * std::ranges::max(values));
    const double rough = (high - low) / 7;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    step_ = decade * (rough <= decade ? 1 : rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
    first_ = static_cast<int>(std::floor(low / step_ + 0.05));  // A ripple below zero is not worth a whole step.
    last_ = static_cast<int>(std::ceil(high / step_ - 1e-6));
  }

  double pixel(double value) const {
    return std::lerp(from_pixel_, to_pixel_, (value / step_ - first_) / (last_ - first_));
  }

  std::vector<double> ticks() const {
    std::vector<double> values;
    for (int tick = first_; tick <= last_; ++tick) values.push_back(tick * step_);
    return values;
  }

 private:
  double from_pixel_;
  double to_pixel_;
  double step_;
  int first_;
  int last_;
};

std::string grid(const Axis& x, const Axis& y) {
  std::string svg;
  const auto rule = [&](double tick, const std::string& path) {
    svg += fmt::format("<path d=\"{}\" stroke=\"{}\"/>\n", path, tick == 0 ? "#555" : "#e3e3e3");
  };
  for (const double tick : x.ticks()) {
    rule(tick, fmt::format("M{:.1f} {}V{}", x.pixel(tick), kTop, kBottom));
    svg += svg_text(x.pixel(tick), kBottom + 20, "middle", fmt::format("{:g}", tick));
  }
  for (const double tick : y.ticks()) {
    rule(tick, fmt::format("M{} {:.1f}H{}", kLeft, y.pixel(tick), kRight));
    svg += svg_text(kLeft - 8, y.pixel(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  return svg;
}

std::string polyline(std::span<const double> xs, std::span<const double> ys, const Axis& x, const Axis& y,
                     const char* stroke) {
  std::string svg = fmt::format(R"(<polyline fill="none" {} stroke-linejoin="round" points=")", stroke);
  for (std::size_t i = 0; i < xs.size(); ++i) svg += fmt::format("{:.1f},{:.1f} ", x.pixel(xs[i]), y.pixel(ys[i]));
  return svg + "\"/>\n";
}

std::string legend_entry(double y, std::string_view text, const char* stroke) {
  return fmt::format("<path d=\"M{} {}h30\" {}/>\n", kLeft + 16, y, stroke) +
         svg_text(kLeft + 54, y + 4, "start", text);
}

std::string frame(const auto& plot, const Axis& x, const Axis& y, double height) {
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n<rect width=\"{0}\" height=\"{1}\" "
      "fill=\"#fff\"/>\n",
      kWidth, height);
  svg += svg_text(kLeft, 32, "start", plot.title, R"(font-size="17" font-weight="bold")");
  svg += svg_text((kLeft + kRight) / 2, kHeight - 16, "middle", plot.x_label);
  svg += svg_text(-(kTop + kBottom) / 2, 24, "middle", plot.y_label, "transform=\"rotate(-90)\"");
  return svg + grid(x, y);
}

// Piece by piece, because one outline around a curve that doubles back would have holes.
std::string band(std::span<const ScatterPlot::Point> points, const Axis& x, const Axis& y, const char* colour) {
  std::string svg = fmt::format(R"(<g opacity="0.2" fill="{0}" stroke="{0}" stroke-linejoin="round">)", colour);
  for (const bool sideways : {false, true}) {
    const auto corner = [&](const ScatterPlot::Point& point, double side) {
      return fmt::format("{:.1f},{:.1f} ", x.pixel(point.x + (sideways ? side * point.x_deviation : 0)),
                         y.pixel(point.y + (sideways ? 0 : side * point.y_deviation)));
    };
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (corner(points[i], 1) == corner(points[i], -1)) continue;
      svg += fmt::format("<polygon points=\"{}{}{}{}\"/>\n", corner(points[i - 1], 1), corner(points[i], 1),
                         corner(points[i], -1), corner(points[i - 1], -1));
    }
  }
  return svg + "</g>\n";
}

}  // namespace

std::string to_svg(const ScatterPlot& plot) {
  constexpr std::array kColours = {"#1766b5", "#c2410c", "#15803d", "#9333ea", "#a16207", "#0e9aa7", "#db2777", "#444"};
  constexpr std::array kDashes = {"none", "7 4", "2 3"};
  std::vector<double> xs = {plot.curves.empty() ? 1.0 : 0.0};
  std::vector<double> ys = xs;
  for (const ScatterPlot::Curve& curve : plot.curves) {
    for (const ScatterPlot::Point& point : curve.points) {
      xs.insert(xs.end(), {point.x - point.x_deviation, point.x + point.x_deviation});
      ys.insert(ys.end(), {point.y - point.y_deviation, point.y + point.y_deviation});
    }
  }
  const Axis x(xs, 1, kLeft, kRight);
  const Axis y(ys, 1.02, kBottom, kTop);
  const auto legend_top = [](std::size_t line) { return kHeight + 10 + 20 * static_cast<double>(line); };
  std::string svg = frame(plot, x, y, legend_top(plot.curves.size()));
  std::string lines;
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    const ScatterPlot::Curve& curve = plot.curves[i];
    const char* colour = kColours[i % kColours.size()];
    const std::string stroke = fmt::format(R"(stroke="{}" stroke-width="2" stroke-dasharray="{}")", colour,
                                           kDashes[i / kColours.size() % kDashes.size()]);
    xs.clear();
    ys.clear();
    for (const ScatterPlot::Point& point : curve.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
      if (!plot.marks_points && !curve.is_cloud) continue;
      lines += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"4\" fill=\"{}\"/>\n", x.pixel(point.x),
                           y.pixel(point.y), colour);
    }
    if (curve.is_cloud) {
      lines += legend_entry(
          legend_top(i), curve.label,
          fmt::format(R"(stroke="{}" stroke-width="8" stroke-linecap="round" stroke-dasharray="0 15")", colour)
              .c_str());
      continue;
    }
    svg += band(curve.points, x, y, colour);
    lines += polyline(xs, ys, x, y, stroke.c_str()) + legend_entry(legend_top(i), curve.label, stroke.c_str());
  }
  return svg + lines + "</svg>\n";
}

std::string to_svg(const std::vector<Panel>& panels) {
  constexpr std::array kStrokes = {R"(style="fill:#f6d9c8" stroke="#f6d9c8")", R"(stroke="#aaa")",
                                   R"(stroke="#1766b5" stroke-dasharray="3 5")",
                                   R"(stroke="#c2410c" stroke-width="2.5")", R"(stroke="#1766b5" stroke-width="1.5")"};
  std::string body;
  double top = 0;
  for (const Panel& panel : panels) {
    std::vector<double> xs = {panel.lines.empty() ? 1.0 : 0.0};
    std::vector<double> ys = xs;
    for (const Panel::Line& line : panel.lines) {
      if (line.style == Panel::Style::kBackdrop || line.style == Panel::Style::kDashed) continue;
      xs.insert(xs.end(), line.x.begin(), line.x.end());
      ys.insert(ys.end(), line.y.begin(), line.y.end());
    }
    const Axis x(xs, 1, kLeft, kRight);
    const Axis y(ys, 1.06, kBottom, kTop);
    // An inner picture hides what lies outside the axes.
    std::string drawn = fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">)",
                                    kLeft, kTop, kRight - kLeft, kBottom - kTop);
    std::string legend;
    double height = kHeight - 10;
    for (const Panel::Line& line : panel.lines) {
      const char* stroke = kStrokes.at(static_cast<std::size_t>(line.style));
      drawn += polyline(line.x, line.y, x, y, stroke);
      if (!line.label.empty()) legend += legend_entry(height += 20, line.label, stroke);
    }
    for (const std::string& caption : panel.captions)
      legend += svg_text(kLeft + 16, (height += 20) + 4, "start", caption);
    height += 20;
    body += fmt::format("<g transform=\"translate(0 {})\">{}{}</svg>{}</svg></g>\n", top, frame(panel, x, y, height),
                        drawn, legend);
    top += height;
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\">\n{2}</svg>\n",
      kWidth, top, body);
}

std::string to_svg(const Plot& plot) {
  const Axis x(plot.x, 1, kLeft, kRight);
  const Axis y(plot.y, 1.06, kBottom, kTop);
  std::string svg = frame(plot, x, y, kHeight);
  const std::span xs(plot.x);
  const std::span ys(plot.y);
  const std::size_t last_solid = plot.dashed_from.value_or(xs.size() - 1);
  svg += polyline(xs.first(last_solid + 1), ys.first(last_solid + 1), x, y, kSolid);
  if (plot.dashed_from) svg += polyline(xs.subspan(last_solid), ys.subspan(last_solid), x, y, kDoubtful);
  if (!plot.reference_y.empty()) {
    svg += polyline(plot.x, plot.reference_y, x, y, kDashed);
    svg += legend_entry(kTop + 20, plot.legend[0], kSolid) + legend_entry(kTop + 40, plot.legend[1], kDashed);
  }
  if (!plot.mark_label.empty()) {
    const double mark_x = x.pixel(plot.x[plot.marked_point]);
    const double mark_y = y.pixel(plot.y[plot.marked_point]);
    svg += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"4\" fill=\"#c2410c\"/>\n", mark_x, mark_y);
    svg += svg_text(mark_x, mark_y - 10, mark_x < kWidth / 2 ? "start" : "end", plot.mark_label);
  }
  return svg + "</svg>\n";
}

}  // namespace ldpm
