#include "report/pages/crack_picture.h"

#include <cairo-svg.h>
#include <cairo.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>

#include "common/input_error.h"
#include "common/safe_text.h"
#include "common/text.h"
#include "core/base/vec3.h"
#include "report/files/amounts.h"

namespace ldpm {
namespace {

constexpr double kPictureWidth = 1400;  // pixels
constexpr double kTallestSpecimen = 800;
constexpr double kPictureMargin = 40;
constexpr double kTitleRoom = 70;
constexpr double kScaleRoom = 110;

struct Sight {
  std::string_view face;
  Vec3 right;
  Vec3 up;
};

// Of two that are equally large, the first is preferred.
const std::array<Sight, 6> kSights = {{{"front", {1, 0, 0}, {0, 0, 1}},
                                       {"right", {0, 1, 0}, {0, 0, 1}},
                                       {"bottom", {1, 0, 0}, {0, -1, 0}},
                                       {"back", {-1, 0, 0}, {0, 0, 1}},
                                       {"left", {0, -1, 0}, {0, 0, 1}},
                                       {"top", {1, 0, 0}, {0, 1, 0}}}};

Vec3 point_in(const std::vector<float>& numbers, std::size_t index) {
  return {numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

// Its length is the triangle's area.
Vec3 area_in(const std::vector<float>& corners, std::size_t triangle) {
  const Vec3 first = point_in(corners, 3 * triangle);
  return cross(point_in(corners, 3 * triangle + 1) - first, point_in(corners, 3 * triangle + 2) - first) / 2;
}

struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  Extent(const std::vector<float>& points, const Vec3& direction) {
    for (std::size_t i = 0; i < points.size() / 3; ++i) {
      low = std::min(low, dot(point_in(points, i), direction));
      high = std::max(high, dot(point_in(points, i), direction));
    }
  }
  double size() const { return high - low; }
};

Sight sight_of(const ViewSnapshot& snapshot, const std::string& face) {
  constexpr double kClearlyLarger = 1.05;
  const auto area = [&](const Sight& sight) {
    return Extent(snapshot.skin, sight.right).size() * Extent(snapshot.skin, sight.up).size();
  };
  Sight largest = kSights[0];
  for (const Sight& sight : kSights) {
    if (sight.face == lower_case(trimmed(face))) return sight;
    if (area(sight) > kClearlyLarger * area(largest)) largest = sight;
  }
  if (!face.empty()) throw InputError::at_key("face", "must be front, back, left, right, top or bottom");
  return largest;
}

struct MainCracks {
  std::vector<std::size_t> facets;  // the narrowest first
  double top = 0;                   // of the colour scale, mm
};

// The rules are the web client's: the scale goes by the cracks' volume, and a line of sight meets one facet on average.
MainCracks main_cracks(const ViewSnapshot& snapshot) {
  constexpr double kTopShare = 0.05;
  constexpr double kNarrowest = 0.1;  // of the top
  constexpr std::size_t kMostFacets = 30'000;
  MainCracks cracks{std::vector<std::size_t>(snapshot.openings.size())};
  std::iota(cracks.facets.begin(), cracks.facets.end(), 0);
  const auto opening = [&](std::size_t facet) { return snapshot.openings[facet]; };
  std::ranges::stable_sort(cracks.facets, std::greater(), opening);
  double room = 0;
  for (std::size_t triangle = 0; triangle < snapshot.skin.size() / 9; ++triangle)
    room += norm(area_in(snapshot.skin, triangle)) / 2;
  std::vector<double> volumes;  // up to each facet
  for (const std::size_t facet : cracks.facets) {
    const double area = norm(area_in(snapshot.facets, facet));
    room -= area;
    if (room < 0 || opening(facet) <= 0 || volumes.size() == kMostFacets) break;
    volumes.push_back((volumes.empty() ? 0 : volumes.back()) + area * opening(facet));
  }
  cracks.facets.resize(volumes.size());
  if (volumes.empty()) return cracks;
  cracks.top = opening(cracks.facets[std::ranges::lower_bound(volumes, kTopShare * volumes.back()) - volumes.begin()]);
  std::erase_if(cracks.facets, [&](std::size_t facet) { return opening(facet) < kNarrowest * cracks.top; });
  std::ranges::reverse(cracks.facets);
  return cracks;
}

class CrackPainter {
 public:
  CrackPainter(const ViewSnapshot& snapshot, const Sight& sight)
      : snapshot_(snapshot),
        sight_(sight),
        across_(snapshot.skin, sight.right),
        upwards_(snapshot.skin, sight.up),
        scale_(std::min((kPictureWidth - 2 * kPictureMargin) / across_.size(), kTallestSpecimen / upwards_.size())) {
    if (!std::isnormal(scale_ * upwards_.size())) throw InputError::at_key("snapshot", "has a specimen with no size");
  }

  double height() const { return std::ceil(kTitleRoom + scale_ * upwards_.size() + kScaleRoom); }

  void paint(cairo_surface_t* surface, const std::string& title) {
    const std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen(cairo_create(surface), cairo_destroy);
    pen_ = pen.get();
    cairo_set_source_rgb(pen_, 1, 1, 1);
    cairo_paint(pen_);
    cairo_set_line_join(pen_, CAIRO_LINE_JOIN_ROUND);
    paint_skin();
    paint_bars();
    const MainCracks cracks = main_cracks(snapshot_);
    cairo_set_line_width(pen_, 1);
    for (const std::size_t facet : cracks.facets) {
      set_crack_colour(snapshot_.openings[facet] / cracks.top);
      trace(snapshot_.facets, 3 * facet, 3);
      fill_with_edge();
    }
    write(kPictureMargin, kPictureMargin, title);
    write(kPictureMargin, height() - kPictureMargin,
          fmt::format("From the {}, {:.0f} × {:.0f} mm", sight_.face, across_.size(), upwards_.size()));
    paint_scale(cracks.top);
  }

 private:
  void trace(const std::vector<float>& points, std::size_t first, std::size_t count) const {
    const double left = (kPictureWidth - scale_ * across_.size()) / 2;
    cairo_new_sub_path(pen_);
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec3 point = point_in(points, i);
      cairo_line_to(pen_, left + scale_ * (dot(point, sight_.right) - across_.low),
                    kTitleRoom + scale_ * (upwards_.high - dot(point, sight_.up)));
    }
    if (count > 2) cairo_close_path(pen_);
  }

  // The edge closes the seams between neighbours.
  void fill_with_edge() const {
    cairo_fill_preserve(pen_);
    cairo_stroke(pen_);
  }

  void paint_skin() const {
    constexpr double kGrey = 0.88;
    const Vec3 towards_eye = cross(sight_.right, sight_.up);
    for (std::size_t triangle = 0; triangle < snapshot_.skin.size() / 9; ++triangle) {
      if (dot(area_in(snapshot_.skin, triangle), towards_eye) > 0) trace(snapshot_.skin, 3 * triangle, 3);
    }
    cairo_set_source_rgb(pen_, kGrey, kGrey, kGrey);
    cairo_fill(pen_);
  }

  void paint_bars() const {
    for (std::size_t piece = 0; piece < snapshot_.bars.size() / 6; ++piece) trace(snapshot_.bars, 2 * piece, 2);
    cairo_set_source_rgb(pen_, 0.25, 0.35, 0.5);
    cairo_set_line_width(pen_, 3);
    cairo_stroke(pen_);
  }

  // It darkens steadily, so that it also prints in grey.
  void set_crack_colour(double share) const {
    const double part = std::min(share, 1.0);
    cairo_set_source_rgb(pen_, 1 - 0.6 * part * part, 0.75 * (1 - part) * (1 - part), 0.2 - 0.1 * part);
  }

  void write(double x, double y, const std::string& text) const {
    constexpr double kFontSize = 24;
    constexpr double kInk = 0.13;
    cairo_set_source_rgb(pen_, kInk, kInk, kInk);
    cairo_set_font_size(pen_, kFontSize);
    cairo_move_to(pen_, x, y);
    cairo_show_text(pen_, printable(text).c_str());
    cairo_new_path(pen_);
  }

  void paint_scale(double top) const {
    constexpr double kLeft = 880;
    constexpr int kSteps = 50;
    constexpr double kStepWidth = 5;
    constexpr double kBarHeight = 20;
    const double base = height() - kPictureMargin;
    if (top == 0) return write(kLeft, base, "No facet has opened.");
    write(kLeft - 230, base, "Crack opening   0");
    for (int step = 0; step < kSteps; ++step) {
      set_crack_colour((step + 0.5) / kSteps);
      cairo_rectangle(pen_, kLeft + kStepWidth * step, base - kBarHeight, kStepWidth, kBarHeight);
      cairo_fill(pen_);
    }
    write(kLeft + kStepWidth * (kSteps + 2), base, "≥ " + rounded_text(top, 2) + " mm");
  }

  const ViewSnapshot& snapshot_;
  Sight sight_;
  Extent across_;
  Extent upwards_;
  double scale_;  // pixels to the mm
  cairo_t* pen_ = nullptr;
};

cairo_status_t append_bytes(void* text, const unsigned char* bytes, unsigned count) {
  static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), count);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

std::string crack_picture(const ViewSnapshot& snapshot, const std::string& title, const std::string& face,
                          PictureFormat format) {
  CrackPainter painter(snapshot, sight_of(snapshot, face));
  std::string file;
  const std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface(
      format == PictureFormat::kSvg
          ? cairo_svg_surface_create_for_stream(append_bytes, &file, kPictureWidth, painter.height())
          : cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(kPictureWidth),
                                       static_cast<int>(painter.height())),
      cairo_surface_destroy);
  painter.paint(surface.get(), title);
  if (format == PictureFormat::kPng) cairo_surface_write_to_png_stream(surface.get(), append_bytes, &file);
  cairo_surface_finish(surface.get());
  if (const cairo_status_t status = cairo_surface_status(surface.get()); status != CAIRO_STATUS_SUCCESS || file.empty())
    throw std::runtime_error(std::string("cannot draw the cracks: ") + cairo_status_to_string(status));
  return file;
}

}  // namespace ldpm
