#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ldpm {

struct Plot {
  std::string title;  // may be any user's text
  std::string x_label;
  std::string y_label;
  std::vector<double> x;
  std::vector<double> y;
  std::optional<std::size_t> dashed_from;  // a point
  std::size_t marked_point = 0;
  std::string mark_label;             // no point is marked if it is empty
  std::vector<double> reference_y;    // a dashed curve over the same x, if any
  std::array<std::string, 2> legend;  // of the curve and that reference
};

// Mean curves, each in a band of one deviation either way.
struct ScatterPlot {
  struct Point {
    double x;
    double y;
    double x_deviation;
    double y_deviation;
  };
  struct Curve {
    std::string label;
    std::vector<Point> points;
    bool is_cloud = false;  // Its points are marked, and not joined.
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  bool marks_points = false;
};

// Curves in a few styles, on axes that span the results and the references.
struct Panel {
  enum class Style { kArea, kBackdrop, kDashed, kReference, kResult };
  struct Line {
    Style style;
    std::string label;  // for the legend, if it is not empty
    std::vector<double> x;
    std::vector<double> y;
  };
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Line> lines;
  std::vector<std::string> captions;
};

// One below another.
std::string to_svg(const std::vector<Panel>& panels);
std::string to_svg(const Plot& plot);
std::string to_svg(const ScatterPlot& plot);

}  // namespace ldpm
