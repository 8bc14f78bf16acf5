#include "core/drawing/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "common/svg_text.h"
#include "core/geometry/box_grid.h"

// Nothing is cut to find what hides what. The solids that the specimen covers are painted first, then its translucent
// skin, and then the other solids, each lot from the back to the front.
namespace ldpm {
namespace {

constexpr double kWidth = 720;
constexpr double kMostHeight = 480;
constexpr double kMargin = 44;
constexpr double kLineHeight = 20;

// x to the right and y down, in pixels, and z towards the eye.
class Projection {
 public:
  explicit Projection(const Sketch& sketch) {
    std::vector<Vec3> points;
    for (const Part& part : sketch.parts()) {
      for (const Corners& corners : part.triangles) {
        for (const Vec3& corner : corners) points.push_back((*this)(corner));
      }
      for (const auto& [from, to] : part.lines) points.insert(points.end(), {(*this)(from), (*this)(to)});
    }
    const auto [low, high] = bounds_of(points);
    zoom_ = std::min((kWidth - 2 * kMargin) / (high - low).x, kMostHeight / (high - low).y);
    size_ = zoom_ * (high - low);
    shift_ = Vec3{(kWidth - size_.x) / 2, kMargin + kLineHeight} - zoom_ * low;
  }

  Vec3 operator()(const Vec3& point) const {
    return shift_ + zoom_ * Vec3{dot(right_, point), dot(cross(right_, back_), point), dot(back_, point)};
  }
  Corners operator()(const Corners& corners) const {
    return {(*this)(corners[0]), (*this)(corners[1]), (*this)(corners[2])};
  }
  bool faces_eye(const Corners& corners) const { return dot(area_vector(corners), back_) > 0; }
  const Vec3& size() const { return size_; }

 private:
  Vec3 back_ = normalized({0.45, -1, 0.35});
  Vec3 right_ = normalized(cross({0, 0, 1}, back_));
  double zoom_ = 1;
  Vec3 shift_;
  Vec3 size_;
};

bool covers(const Corners& seen, const Vec3& point) {
  const Vec3 normal = area_vector(seen);
  for (int k = 0; k < 3; ++k) {
    if (cross(seen[(k + 1) % 3] - seen[k], point - seen[k]).z * normal.z <= 0) return false;
  }
  return dot(seen[0] - point, normal) / normal.z > 0.5;
}

// The near side of the specimen, as it is seen.
class Screen {
 public:
  Screen(const Sketch& sketch, const Projection& project) {
    for (const Part& part : sketch.parts()) {
      for (const Corners& corners : part.triangles) {
        if (part.kind > PartKind::kElastic || !project.faces_eye(corners)) continue;
        Bounds box = bounds_of(triangles_.emplace_back(project(corners)));
        box.low.z = box.high.z = 0;
        grid_.insert(triangles_.size() - 1, box);
      }
    }
  }

  bool hides(const Vec3& seen) const {
    const Vec3 flat{seen.x, seen.y};
    return grid_.any_near({flat, flat}, [&](std::uint32_t index) { return covers(triangles_[index], seen); });
  }
  bool hides_some_of(const Corners& seen) const {
    const Vec3 middle = centroid_of(seen);
    return hides(middle) ||
           std::ranges::any_of(seen, [&](const Vec3& corner) { return hides(0.9 * corner + 0.1 * middle); });
  }

 private:
  Triangles triangles_;
  BoxGrid grid_{{{}, {kWidth, kWidth, 1}}, 20, 10'000};
};

std::string shaded(const char* colour, const Corners& corners, bool is_reversed) {
  const double lit = (is_reversed ? -1 : 1) * dot(normalized(area_vector(corners)), normalized({-0.25, -0.6, 0.75}));
  const double brightness = std::round(32 * (0.8 + 0.3 * lit)) / 32;
  const long whole = std::strtol(colour + 1, nullptr, 16);
  const auto channel = [&](int shift) {
    return std::min(255L, std::lround(brightness * static_cast<double>(whole >> shift & 255)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(16), channel(8), channel(0));
}

std::string outline(const Corners& seen) {
  return fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}z", seen[0].x, seen[0].y, seen[1].x, seen[1].y,
                     seen[2].x, seen[2].y);
}

class Painter {
 public:
  explicit Painter(const Sketch& sketch) : project_(sketch), screen_(sketch, project_), parts_(sketch.parts()) {}

  const Projection& projection() const { return project_; }

  std::string paint() const {
    return translucent(false) + lines(true) + opaque(true) + translucent(true) + lines(false) + opaque(false);
  }

 private:
  // One path for each shade, so that no seams show.
  std::string translucent(bool is_near) const {
    std::string svg;
    for (const Part& part : parts_) {
      std::map<std::string, std::string> paths;
      for (const Corners& corners : part.triangles) {
        if (part.look.opacity < 1 && project_.faces_eye(corners) == is_near)
          paths[shaded(part.look.colour, corners, !is_near)] += outline(project_(corners));
      }
      if (paths.empty()) continue;
      svg += fmt::format(R"(<g opacity="{:g}">)", part.look.opacity);
      for (const auto& [colour, path] : paths) svg += filled(colour, path);
      svg += "</g>\n";
    }
    return svg;
  }

  std::string lines(bool is_hidden) const {
    std::string svg;
    for (const Part& part : parts_) {
      std::string path;
      for (const Line& line : part.lines) {
        const auto [from, to] = std::pair(project_(line[0]), project_(line[1]));
        if (screen_.hides((from + to) / 2) == is_hidden)
          path += fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f}", from.x, from.y, to.x, to.y);
      }
      const char* colour = part.triangles.empty() && part.kind > PartKind::kElastic ? part.look.colour : "#70747a";
      if (!path.empty()) svg += fmt::format("<path stroke=\"{}\" stroke-width=\"1.2\" d=\"{}\"/>\n", colour, path);
    }
    return svg;
  }

  std::string opaque(bool is_hidden) const {
    std::multimap<double, std::string> solids;
    for (const Part& part : parts_) {
      std::multimap<double, const Corners*> faces;
      for (const Corners& corners : part.triangles) {
        const Corners seen = project_(corners);
        // A gauge would be lost inside a platen or a bar.
        const bool is_behind = part.kind != PartKind::kGauge && part.look.opacity == 1 && screen_.hides_some_of(seen);
        if (part.look.opacity == 1 && project_.faces_eye(corners) && is_behind == is_hidden)
          faces.emplace(centroid_of(seen).z, &corners);
      }
      if (faces.empty()) continue;
      const auto [low, high] = bounds_of(surface_from(part.triangles).vertices);
      solids.emplace(part.kind == PartKind::kGauge ? HUGE_VAL : project_((low + high) / 2).z, in_order(part, faces));
    }
    std::string svg;
    for (const auto& [depth, solid] : solids) svg += solid;
    return svg;
  }

  std::string in_order(const Part& part, const std::multimap<double, const Corners*>& faces) const {
    std::vector<std::pair<std::string, std::string>> runs;
    for (const auto& [depth, corners] : faces) {
      const std::string colour = shaded(part.look.colour, *corners, false);
      if (runs.empty() || runs.back().first != colour) runs.emplace_back(colour, "");
      runs.back().second += outline(project_(*corners));
    }
    std::string svg;
    for (const auto& [colour, path] : runs) svg += filled(colour, path);
    return svg;
  }

  // The stroke closes the seams between paths.
  static std::string filled(const std::string& colour, const std::string& path) {
    return fmt::format("<path fill=\"{0}\" stroke=\"{0}\" d=\"{1}\"/>\n", colour, path);
  }

  Projection project_;
  Screen screen_;
  const std::vector<Part>& parts_;
};

// Each is moved down until it is clear of those before it.
std::string names(const Sketch& sketch, const Projection& project) {
  std::vector<Sphere> taken;
  std::string svg;
  for (const Part& part : sketch.parts()) {
    if (!part.anchor) continue;
    Sphere name{project(*part.anchor) + Vec3{0, part.kind == PartKind::kGauge ? 22.0 : 4.0},
                3.5 * static_cast<double>(part.name.size())};
    const auto overlaps = [&](const Sphere& other) {
      const Vec3 apart = other.centre - name.centre;
      return std::abs(apart.x) < other.radius + name.radius && std::abs(apart.y) < 13;
    };
    while (part.kind != PartKind::kAxis && std::ranges::any_of(taken, overlaps)) name.centre.y += 14;
    taken.push_back(name);
    for (const char* style : {R"(stroke="#fff" stroke-width="3" stroke-linejoin="round" opacity="0.8")", ""})
      svg += svg_text(name.centre.x, name.centre.y, "middle", part.name, style);
  }
  return svg;
}

std::string legend(const Sketch& sketch, double& y) {
  std::string svg;
  for (const Part& part : sketch.parts()) {
    if (part.description.empty()) continue;
    y += kLineHeight;
    if (part.look.opacity > 0)
      svg += fmt::format(R"(<rect x="{}" y="{:.1f}" width="12" height="12" rx="2" fill="{}"/>)", kMargin, y - 11,
                         part.look.colour);
    svg += svg_text(kMargin + 20, y, "start", part.name + ": " + part.description);
  }
  for (const std::string& note : sketch.notes())
    svg += svg_text(kMargin, y += kLineHeight, "start", note, R"(fill="#666")");
  return svg;
}

}  // namespace

std::string to_svg(const Sketch& sketch, const std::string& title) {
  const Painter painter(sketch);
  const Vec3& size = painter.projection().size();
  double bottom = 2 * kMargin + kLineHeight + size.y;
  const std::string words = svg_text(kWidth / 2, 30, "middle", title, R"(font-size="16")") +
                            names(sketch, painter.projection()) + legend(sketch, bottom);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" viewBox="0 0 {0} {1:.0f}">
<rect width="100%" height="100%" fill="#fff"/>
<g id="solids" data-box="{2:.0f} {3} {4:.0f} {5:.0f}" stroke-width="0.5" stroke-linejoin="round">
{6}</g>
<g font-family="sans-serif" font-size="13" fill="#222">
{7}</g>
</svg>
)",
      kWidth, bottom + kLineHeight, (kWidth - size.x) / 2, kMargin + kLineHeight, size.x, size.y, painter.paint(),
      words);
}

}  // namespace ldpm
