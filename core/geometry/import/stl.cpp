#include "core/geometry/import/stl.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/surface/remesh.h"
#include "core/geometry/surface/solid.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr std::size_t kHeaderBytes = 84;
constexpr std::size_t kTriangleBytes = 50;
constexpr double kLargestCoordinate = 1e12;
constexpr double kWeldTolerance = 2e-7;  // over the diagonal: the rounding of single precision
constexpr double kTextTolerance = 1e-5;  // likewise, of six digits

template <class Value>
Value value_at(std::string_view bytes, std::size_t offset) {
  Value value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

std::vector<Vec3> parse_binary(std::string_view bytes, std::size_t triangles) {
  std::vector<Vec3> corners;
  for (std::size_t i = 0; i < 3 * triangles; ++i) {
    const std::size_t at = kHeaderBytes + i / 3 * kTriangleBytes + 12 * (1 + i % 3);
    corners.push_back({value_at<float>(bytes, at), value_at<float>(bytes, at + 4), value_at<float>(bytes, at + 8)});
  }
  return corners;
}

// Removes the first word from `text` and returns it.
std::string_view take_word(std::string_view& text) {
  text = trimmed(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

std::optional<Vec3> parse_vertex(std::string_view rest) {
  Vec3 vertex;
  for (int axis = 0; axis < 3; ++axis) {
    std::string word(take_word(rest));
    std::ranges::replace(word, ',', '.');  // Some exporters follow the locale.
    const std::optional<double> value = parse_number(word);
    if (!value) return std::nullopt;
    vertex[axis] = *value;
  }
  return rest.empty() ? std::optional(vertex) : std::nullopt;
}

// `text` is in lower case.
std::vector<Vec3> parse_ascii(std::string_view text, const std::string& file) {
  std::vector<Vec3> corners;
  std::size_t finished = 0;
  bool ended = false;
  for (unsigned line = 1; !text.empty(); ++line) {
    std::string_view rest = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), rest.size() + 1));
    const std::string_view word = take_word(rest);
    if (word == "vertex") {
      const std::optional<Vec3> vertex = parse_vertex(rest);
      if (!vertex) throw InputError::in_file(file, line, "a vertex needs three numbers; export the file again");
      corners.push_back(*vertex);
    } else if (word == "endloop") {
      finished += 3;
      if (corners.size() != finished) throw InputError::in_file(file, line, "a facet needs three vertices");
    }
    if (!word.empty()) ended = word.starts_with("endsolid") || (word == "end" && take_word(rest) == "solid");
  }
  if (!ended || corners.size() != finished) {
    throw InputError::in_file(file, 0, "is cut short: it does not end in endsolid; export or copy it again");
  }
  return corners;
}

std::optional<std::string> as_ascii_stl(std::string_view bytes, const std::string& file) {
  try {
    std::string text = lower_case(decode_text(bytes, file));
    if (trimmed(text).starts_with("solid")) return text;
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::vector<Vec3> parse_either(std::string_view bytes, const std::string& file) {
  // A binary header may begin with "solid" too, so the length decides.
  const std::size_t stated = bytes.size() < kHeaderBytes ? 0 : value_at<std::uint32_t>(bytes, kHeaderBytes - 4);
  const std::size_t length = kHeaderBytes + stated * kTriangleBytes;
  if (bytes.size() == length) return parse_binary(bytes, stated);
  if (const auto text = as_ascii_stl(bytes, file)) return parse_ascii(*text, file);
  if (stated == 0 || stated > 100 * kMaxStlTriangles) {
    throw InputError::in_file(file, 0, "is not an STL file; export the solid as ASCII or binary STL");
  }
  if (bytes.size() > length) return parse_binary(bytes, stated);
  throw InputError::in_file(file, 0,
                            fmt::format("is cut short: it holds {} of its {} triangles; export or copy it again",
                                        (bytes.size() - kHeaderBytes) / kTriangleBytes, stated));
}

std::string place(const Vec3& point) { return fmt::format("({:g}, {:g}, {:g})", point.x, point.y, point.z); }

// Winds the surface outwards, if it can, and lists its shells.
std::optional<std::string> find_surface_fault(Surface& surface, std::vector<std::vector<Triangle>>& shells) {
  if (const auto edge = find_unpaired_edge(surface)) {
    return edge->triangles == 1
               ? fmt::format("is open: the edge at {} has a triangle on one side only; close the surface",
                             place(edge->middle))
               : fmt::format("has {} triangles on the edge at {}; remove inner walls and doubled triangles",
                             edge->triangles, place(edge->middle));
  }
  shells = wind_outwards(surface);
  if (shells.empty()) return "encloses no volume; export a solid";
  if (const auto point = find_self_intersection(surface)) {
    return fmt::format("intersects itself near {}; unite the bodies or repair the surface", place(*point));
  }
  return std::nullopt;
}

}  // namespace

std::vector<Vec3> parse_stl(std::string_view bytes, const std::string& file) {
  std::vector<Vec3> corners = parse_either(bytes, file);
  if (corners.size() > 3 * kMaxStlTriangles) {
    throw InputError::in_file(file, 0,
                              fmt::format("has {} triangles, over the limit of {}; export it more coarsely",
                                          corners.size() / 3, kMaxStlTriangles));
  }
  if (!std::ranges::all_of(corners, [](const Vec3& corner) { return norm(corner) < kLargestCoordinate; })) {
    throw InputError::in_file(file, 0, "has a coordinate that is huge or not a number; export it again");
  }
  return corners;
}

Surface solid_surface(std::vector<Vec3> corners, double unit, const std::string& file) {
  const auto fault = [&](const std::string& message) { return InputError::in_file(file, 0, message); };
  if (corners.empty()) throw fault("has no triangles; export the solid again");
  const Bounds bounds = bounds_of(corners);
  const double diagonal = norm(bounds.high - bounds.low);
  snap_coordinates(corners, kWeldTolerance * diagonal);
  Surface surface = weld(corners);
  std::vector<std::vector<Triangle>> shells;
  std::optional<std::string> cause = find_surface_fault(surface, shells);
  for (const double tolerance : {kWeldTolerance, kTextTolerance}) {
    if (!cause) break;
    Surface mended = mend_t_junctions(surface, tolerance * diagonal);
    // A repair that opens the surface would hide the true cause.
    const bool opens = find_unpaired_edge(mended) && !find_unpaired_edge(surface);
    if (opens || mended.triangles == surface.triangles) continue;
    cause = find_surface_fault(mended, shells);
    if (!cause) surface = std::move(mended);
  }
  if (cause) throw fault(*cause);
  const Surface outer{surface.vertices, shells[0]};
  const Solid solid(outer, diagonal / 100);
  for (std::size_t i = 1; i < shells.size(); ++i) {
    const auto [a, b, c] = shells[i][0];
    // Uneven weights keep the point from lying right below an edge.
    const Vec3 point = 0.2113 * surface.vertices[a] + 0.3371 * surface.vertices[b] + 0.4516 * surface.vertices[c];
    if (!solid.contains(point)) throw fault(fmt::format("has a separate body at {}; export only one", place(point)));
  }
  for (Vec3& vertex : surface.vertices) vertex = unit * vertex;
  return surface;
}

}  // namespace ldpm
