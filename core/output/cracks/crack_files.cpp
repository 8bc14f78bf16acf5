#include "core/output/cracks/crack_files.h"
#include "core/geometry/surface/indexed_surface.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "common/svg_text.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr double kMapWidth = 900;  // pixels, as are the next three
constexpr double kTallestView = 420;
constexpr double kMapMargin = 30;
constexpr double kTextHeight = 16;

struct Pen {
  double widest;  // of the cracks that it draws, mm
  const char* style;
  const char* words;
};
constexpr std::array<Pen, 3> kPens = {{{0.1, R"(stroke="#7a8694" stroke-width="0.8")", "under 0.1 mm"},
                                       {0.3, R"(stroke="#222" stroke-width="1.5")", "0.1 to 0.3 mm"},
                                       {HUGE_VAL, R"(stroke="#c4281c" stroke-width="2.4")", "over 0.3 mm"}}};

struct Mark {
  std::size_t crack;
  double width;
};
using Marks = std::map<std::pair<NodeIndex, NodeIndex>, Mark>;

// The specimen as it is seen from outside one face, with its longest axis across the page if that shows.
class View {
 public:
  View(Face face, int long_axis, const Specimen& specimen, const IndexedSurface& skin, double zoom, double top)
      : specimen_(specimen), zoom_(zoom), top_(top) {
    const int normal = static_cast<int>(face) / 2;
    outward_ = (static_cast<int>(face) % 2 == 0 ? -1 : 1) * unit_vector(normal);
    across_ = long_axis != normal ? long_axis : normal == 0 ? 1 : 0;
    up_ = 3 - normal - across_;
    for (const Triangle& triangle : specimen.boundary()) {
      const Vec3 area = specimen.area_vector(triangle);
      if (main_axis(area) == normal && dot(area, outward_) > 0 && !is_hidden(centre_of(triangle), skin))
        triangles_.push_back(triangle);
    }
  }

  double height() const { return zoom_ * specimen_.size()[up_]; }
  std::string axes() const { return fmt::format("{} to the right, {} upwards", "xyz"[across_], "xyz"[up_]); }

  // It is empty if no crack shows.
  std::string draw(const Marks& marks) const {
    std::array<std::string, kPens.size()> paths;
    std::map<std::size_t, std::pair<double, Vec3>> widest;  // of each crack
    for (const Triangle& triangle : triangles_) {
      const Vec3 centre = centre_of(triangle);
      for (int k = 0; k < 3; ++k) {
        const auto found = marks.find(std::minmax(triangle[k], triangle[(k + 1) % 3]));
        if (found == marks.end()) continue;
        const auto [crack, width] = found->second;
        const Vec3 middle = (specimen_.position(triangle[k]) + specimen_.position(triangle[(k + 1) % 3])) / 2;
        paths[std::ranges::lower_bound(kPens, width, {}, &Pen::widest) - kPens.begin()] += line(centre, middle);
        if (width > widest[crack].first) widest[crack] = {width, middle};
      }
    }
    if (widest.empty()) return "";
    std::string outline;
    for (const auto& [from, to] : open_edges(triangles_))
      outline += line(specimen_.position(from), specimen_.position(to));
    std::string svg = fmt::format("<path stroke=\"#9a9488\" d=\"{}\"/>\n", outline);
    for (std::size_t pen = 0; pen < kPens.size(); ++pen) {
      if (!paths[pen].empty()) svg += fmt::format("<path {} d=\"{}\"/>\n", kPens[pen].style, paths[pen]);
    }
    for (const auto& [crack, mark] : widest) {
      const Vec3 at = seen(mark.second);
      svg += svg_text(at.x + 4, at.y - 3, "start", std::to_string(crack + 1), R"(fill="#2f5fb0" font-size="11")");
    }
    return svg;
  }

 private:
  Vec3 centre_of(const Triangle& triangle) const {
    return (specimen_.position(triangle[0]) + specimen_.position(triangle[1]) + specimen_.position(triangle[2])) / 3;
  }

  // As the inside of a hole is.
  bool is_hidden(Vec3 point, const IndexedSurface& skin) const {
    constexpr double kLooks = 20;
    const Vec3 step = specimen_.size()[main_axis(outward_)] / kLooks * outward_;
    for (point += step; distance_to(specimen_.bounds(), point) == 0; point += step) {
      if (skin.encloses(point)) return true;
    }
    return false;
  }

  Vec3 seen(const Vec3& point) const {
    const auto& [low, high] = specimen_.bounds();
    return {kMapMargin + zoom_ * (point - low)[across_], top_ + zoom_ * (high - point)[up_]};
  }

  std::string line(const Vec3& from, const Vec3& to) const {
    return fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f}", seen(from).x, seen(from).y, seen(to).x, seen(to).y);
  }

  const Specimen& specimen_;
  double zoom_;
  double top_;
  Vec3 outward_;
  int across_;
  int up_;
  std::vector<Triangle> triangles_;
};

}  // namespace

std::string crack_table(const CrackSurvey& survey) {
  const auto cell = [](std::optional<double> width) { return width ? fmt::format("{:.4g}", *width) : ""; };
  std::string text =
      "crack,x_mm,y_mm,z_mm,length_mm,angle_deg,surface_width_mm,width_at_bars_mm,normal_x,normal_y,normal_z\n";
  std::size_t number = 0;
  for (const auto& [edges, middle, normal, length, surface_width, bar_width] : survey.cracks) {
    const double angle = std::asin(std::min(1.0, std::abs(normal[survey.axis]))) * 180 / std::numbers::pi;
    text +=
        fmt::format("{},{:.5g},{:.5g},{:.5g},{:.4g},{:.0f},{},{},{:.3f},{:.3f},{:.3f}\n", ++number, middle.x, middle.y,
                    middle.z, length, angle, cell(surface_width), cell(bar_width), normal.x, normal.y, normal.z);
  }
  return text;
}

std::string crack_map(const CrackSurvey& survey, const Specimen& specimen, const std::string& title) {
  constexpr std::array kFaceNames = {"Left", "Right", "Front", "Back", "Bottom", "Top"};
  const IndexedSurface skin({specimen.positions(), specimen.boundary()});
  Marks marks;
  for (std::size_t crack = 0; crack < survey.cracks.size(); ++crack) {
    for (const OpenEdge& edge : survey.cracks[crack].edges) marks[{edge.from, edge.to}] = {crack, edge.width};
  }
  Vec3 section = specimen.size();
  section[survey.axis] = 0;
  const double zoom =
      std::min((kMapWidth - 2 * kMapMargin) / specimen.size()[survey.axis], kTallestView / section[main_axis(section)]);
  std::string svg = svg_text(kMapMargin, kMapMargin, "start", title, R"(font-size="16")");
  double y = kMapMargin + kTextHeight;
  for (std::size_t pen = 0; pen < kPens.size(); ++pen) {
    const double x = kMapMargin + static_cast<double>(pen) * kMapWidth / 6;
    svg += fmt::format("<path {} d=\"M{} {}h20\"/>", kPens[pen].style, x, y) +
           svg_text(x + 26, y + 4, "start", kPens[pen].words);
  }
  for (const Face face : {Face::kFront, Face::kBottom, Face::kBack, Face::kTop, Face::kLeft, Face::kRight}) {
    const View view(face, survey.axis, specimen, skin, zoom, y + 3 * kTextHeight);
    const std::string drawing = view.draw(marks);
    if (drawing.empty()) continue;
    svg += svg_text(kMapMargin, y + 2 * kTextHeight, "start",
                    fmt::format("{}, with {}", kFaceNames[static_cast<int>(face)], view.axes())) +
           drawing;
    y += 3 * kTextHeight + view.height();
  }
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" viewBox="0 0 {0} {1:.0f}">
<rect width="100%" height="100%" fill="#fff"/>
<g font-family="sans-serif" font-size="13" fill="#222" stroke-linecap="round">
{2}</g>
</svg>
)",
                     kMapWidth, y + kMapMargin, svg);
}

}  // namespace ldpm
