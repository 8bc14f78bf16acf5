#include "core/output/cracks/crack_survey.h"

#include <Eigen/Eigenvalues>
#include <map>

#include "core/geometry/surface/surface.h"
#include "core/loading/gauges/crack_spans.h"
#include "core/output/cracks/open_edges.h"

namespace ldpm {
namespace {

// In node spacings. In concrete it is about 0.02 mm, the finest crack that is marked.
constexpr double kHairline = 0.0015;
constexpr std::size_t kFewestEdges = 25;  // about three particles by two

// A slab or a wall is seen through its thickness, and a beam from its side.
int view_axis(const Vec3& size) {
  constexpr double kThin = 0.4;
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] < kThin * std::min(size[(axis + 1) % 3], size[(axis + 2) % 3])) return axis;
  }
  return main_axis(size) == 1 ? 0 : 1;
}

// Its fringe of fine edges would pull it towards its neighbours, so each edge counts by its width.
Crack shaped(std::vector<OpenEdge> edges, int view) {
  constexpr double kFringe = 0.15;  // of the width of its core
  const double core = edges[kFewestEdges / 2].width;
  std::erase_if(edges, [&](const OpenEdge& edge) { return edge.width < kFringe * core; });
  Crack crack{std::move(edges)};
  double sum = 0;
  for (const OpenEdge& edge : crack.edges) {
    crack.middle += edge.width * edge.middle;
    sum += edge.width;
  }
  crack.middle = crack.middle / sum;
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const OpenEdge& edge : crack.edges) {
    const Vec3 arm = edge.middle - crack.middle;
    spread += edge.width * Eigen::Vector3d::Map(&arm.x) * Eigen::Vector3d::Map(&arm.x).transpose();
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  Eigen::Vector3d::Map(&crack.normal.x) = solver.computeDirect(spread).eigenvectors().col(0);
  if (crack.normal[main_axis(crack.normal)] < 0) crack.normal = -1 * crack.normal;
  constexpr double kEdgeOn = 0.5;  // a sine, below which it is seen too flatly to have a trace
  const Vec3 seen = cross(crack.normal, unit_vector(view));
  const Vec3 trace = norm(seen) > kEdgeOn ? normalized(seen) : across(crack.normal);
  for (const Vec3& direction : {trace, norm(seen) > kEdgeOn ? trace : cross(crack.normal, trace)}) {
    const auto place = [&](const OpenEdge& edge) { return dot(edge.middle, direction); };
    const auto [first, last] = std::ranges::minmax(crack.edges, {}, place);
    crack.length = std::max(crack.length, place(last) - place(first));
  }
  return crack;
}

void measure_surface(const Specimen& specimen, std::span<const double> displacements, std::vector<Crack>& cracks) {
  std::map<std::pair<NodeIndex, NodeIndex>, double> stretches;
  for (const CrackSpan& span : crack_spans(specimen))
    stretches[{span.from, span.to}] = dot(span.stretch, displacements);
  for (Crack& crack : cracks) {
    WidestSpans widest;
    for (const OpenEdge& edge : crack.edges) {
      if (const auto found = stretches.find({edge.from, edge.to}); found != stretches.end()) widest.add(found->second);
    }
    if (widest.width() > 0) crack.surface_width = widest.width();
  }
}

// Where a crack crosses a bar.
struct Crossing {
  double station;  // along the bar
  double width;
};

class BarProbe {
 public:
  BarProbe(const BarMesh& bars, double spacing)
      : bars_(bars), spacing_(spacing), grid_(bounds_of(bars.positions), 4 * spacing, bars.beams.size()) {
    for (std::size_t bar = 0; bar < bars.bars.size(); ++bar) {
      double station = 0;
      for (std::size_t i = bars.bars[bar].first_beam; i < bars.bars[bar].end_beam; station += bars.beams[i++].length) {
        places_.emplace_back(bar, station);
        const Beam& beam = bars.beams[i];
        if (beam.is_embedded)
          grid_.insert(i, bounds_of(Sphere{bars.position(beam.from), beam.length + reach_of(beam)}));
      }
    }
  }

  // By bar. Only the edges that open along a bar count.
  std::map<std::size_t, Crossing> crossings_of(const Crack& crack) const {
    constexpr double kAlongBar = 0.7;  // a cosine
    constexpr std::size_t kFewest = 5;
    std::map<std::size_t, std::vector<Crossing>> near;
    for (const OpenEdge& edge : crack.edges) {
      grid_.for_each_near({edge.middle, edge.middle}, [&](std::uint32_t i) {
        const Beam& beam = bars_.beams[i];
        const Vec3 tangent = (bars_.position(beam.to) - bars_.position(beam.from)) / beam.length;
        const Vec3 arm = edge.middle - bars_.position(beam.from);
        const double along = dot(arm, tangent);
        if (along >= 0 && along < beam.length && norm(cross(arm, tangent)) < reach_of(beam) &&
            std::abs(dot(edge.jump, tangent)) > kAlongBar * edge.width)
          near[places_[i].first].push_back({places_[i].second + along, edge.width});
      });
    }
    std::map<std::size_t, Crossing> crossings;
    for (const auto& [bar, edges] : near) {
      if (edges.size() < kFewest) continue;
      // The edges are in the order of their widths, and the narrower half are side branches.
      double station = 0;
      const std::size_t half = edges.size() / 2;
      for (std::size_t i = 0; i < half; ++i) station += edges[i].station / static_cast<double>(half);
      crossings[bar] = {station, edges[half / 2].width};
    }
    return crossings;
  }

 private:
  double reach_of(const Beam& beam) const {
    constexpr double kSpacings = 1.5;
    return bars_.kinds[beam.kind].diameter / 2 + kSpacings * spacing_;
  }

  const BarMesh& bars_;
  double spacing_;
  BoxGrid grid_;
  std::vector<std::pair<std::size_t, double>> places_;  // of each beam: its bar, and how far along that it starts
};

// Cracks that meet the bar within one node spacing or two are branches of one. Fine ones between wide ones do not
// count.
double spacing_along(std::vector<Crossing> crossings, double bar_length, double node_spacing) {
  constexpr double kOnePlace = 2;  // in node spacings
  constexpr double kFine = 0.2;    // of the widest
  const double widest = std::ranges::max(crossings, {}, &Crossing::width).width;
  std::erase_if(crossings, [&](const Crossing& crossing) { return crossing.width < kFine * widest; });
  std::ranges::sort(crossings, {}, &Crossing::station);
  double gaps = 0;
  double last = crossings.front().station;
  for (const Crossing& crossing : crossings) {
    if (crossing.station - last < kOnePlace * node_spacing) continue;
    ++gaps;
    last = crossing.station;
  }
  return gaps > 0 ? (last - crossings.front().station) / gaps : bar_length / 2;
}

void measure_at_bars(const BarMesh& bars, double node_spacing, CrackSurvey& survey) {
  const BarProbe probe(bars, node_spacing);
  std::vector<std::vector<Crossing>> visible(bars.bars.size());
  std::vector<double> openings(bars.bars.size());  // times the bar's area
  for (Crack& crack : survey.cracks) {
    for (const auto& [bar, crossing] : probe.crossings_of(crack)) {
      crack.bar_width = std::max(crack.bar_width.value_or(0), crossing.width);
      const std::optional<BondLaw>& bond = bars.kinds[bars.bars[bar].kind].bond;
      if (!crack.surface_width || bars.bars[bar].closed || (bond && bond->strength == 0)) continue;
      visible[bar].push_back({crossing.station, *crack.surface_width});
      openings[bar] += crossing.width * bars.kinds[bars.bars[bar].kind].area();
    }
  }
  const std::size_t main = std::ranges::max_element(openings) - openings.begin();
  if (visible[main].empty()) return;
  double length = 0;
  for (std::size_t i = bars.bars[main].first_beam; i < bars.bars[main].end_beam; ++i)
    length += bars.beams[i].is_embedded ? bars.beams[i].length : 0;
  survey.mean_spacing = spacing_along(visible[main], length, node_spacing);
}

}  // namespace

CrackSurvey survey_cracks(const Specimen& specimen, std::span<const double> displacements) {
  const Mesostructure& mesh = specimen.mesh();
  const double spacing = mean_spacing(mesh);
  CrackSurvey survey{main_axis(specimen.size())};
  for (std::vector<OpenEdge>& edges :
       joined_into_cracks(open_edges_of(mesh, displacements, kHairline * spacing), mesh.positions.size())) {
    if (edges.size() >= kFewestEdges) survey.cracks.push_back(shaped(std::move(edges), view_axis(specimen.size())));
  }
  if (survey.cracks.empty()) return survey;
  std::ranges::stable_sort(survey.cracks, {}, [&](const Crack& crack) { return crack.middle[survey.axis]; });
  measure_surface(specimen, displacements, survey.cracks);
  survey.greatest_width = std::ranges::max(survey.cracks, {}, &Crack::surface_width).surface_width;
  if (!specimen.bars().beams.empty()) measure_at_bars(specimen.bars(), spacing, survey);
  return survey;
}

}  // namespace ldpm
