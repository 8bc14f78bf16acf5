#include <gmock/gmock.h>
#include <zlib.h>

#include <numbers>

#include "common/results/figures.h"
#include "core/base/random.h"
#include "core/geometry/import/mesh_import.h"
#include "core/mechanics/crack_patch.h"
#include "core/output/cell_sizes.h"
#include "core/output/curve_file.h"
#include "core/output/curve_review.h"
#include "core/output/mesh_files.h"
#include "core/output/sieve_report.h"
#include "core/output/snapshot_index.h"
#include "core/output/view_file.h"
#include "core/output/vtk_file.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

std::string after(const std::string& text, const std::string& mark) {
  return text.substr(text.find(mark)).substr(mark.size());
}

template <class T>
std::vector<T> values_in(std::string_view bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  std::copy_n(bytes.begin(), values.size() * sizeof(T), reinterpret_cast<char*>(values.data()));
  return values;
}

std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  std::uint32_t bits = 0;
  int count = 0;
  for (const char digit : text.substr(0, text.find_first_of("=<"))) {
    bits = bits << 6 | kDigits.find(digit);
    count += 6;
    if (count >= 8) bytes += static_cast<char>(bits >> (count -= 8));
  }
  return bytes;
}

// As VTK reads it. The header has the number of blocks, their size, that of the last, and each one's compressed size.
template <class T>
std::vector<T> vtk_array(const std::string& file, const std::string& name) {
  const std::string text = after(after(file, "Name=\"" + name + "\""), ">");
  const std::size_t blocks = values_in<std::uint64_t>(from_base64(text.substr(0, 12)))[0];
  const std::size_t header_length = (8 * (3 + blocks) + 2) / 3 * 4;
  const auto header = values_in<std::uint64_t>(from_base64(text.substr(0, header_length)));
  const std::string packed = from_base64(text.substr(header_length));
  std::string bytes;
  for (std::size_t block = 0, offset = 0; block < blocks; offset += header[3 + block++]) {
    const uLongf promised = header[block + 1 < blocks ? 1 : 2];
    uLongf size = promised;
    bytes.resize(bytes.size() + size);
    EXPECT_EQ(uncompress(reinterpret_cast<Bytef*>(&bytes[bytes.size() - size]), &size,
                         reinterpret_cast<const Bytef*>(&packed[offset]), header[3 + block]),
              Z_OK);
    EXPECT_EQ(size, promised);
  }
  return values_in<T>(bytes);
}

// As the web client reads it.
std::vector<double> view_array(const std::string& file, const std::string& name) {
  const std::string entry = after(file, "\"" + name + "\":{");
  const auto number = [&](const std::string& key) { return std::stod(after(entry, "\"" + key + "\":")); };
  const std::size_t start = 12 + values_in<std::uint32_t>(file.substr(8, 4))[0] + std::lround(number("offset"));
  std::vector<double> values;
  for (const std::uint16_t steps : values_in<std::uint16_t>(file.substr(start, 2 * std::lround(number("length")))))
    values.push_back(number("low") + steps * number("step"));
  return values;
}

const Mesostructure& cube() {
  static const Mesostructure mesh = model_from(R"(preset: "concrete-benchmark"
      specimen { shape: SHAPE_BOX size: [50, 50, 50] } test { kind: KIND_COMPRESSION displacement: 0.1 })")
                                        .mesh;
  return mesh;
}

// Its energies balance, but for `lost`.
Row row_of(double load, double work, double kinetic = 0, double lost = 0) {
  return {.gauges = {0, load, 0, 0},
          .energies = {.external_work = work + kinetic + lost, .internal_work = {work}, .kinetic = kinetic}};
}

TEST(CurveFile, PutsTheEnergiesBetweenTheMainGaugesAndTheRest) {
  const ScratchFolder folder;
  const std::vector<Gauge> gauges = {{"a"}, {"b"}, {"c"}, {"d"}, {"cmod_mm"}};
  CurveFile curve(folder.path() / "curve.csv", gauges);
  curve.append(
      {.time = 0.5,
       .stage = 1,
       .gauges = {1.0 / 3, 1e10, -0.0, -4, 5},
       .energies = {.external_work = 100, .internal_work = {50, 30}, .stored = {20, 5}, .kinetic = 7, .losses = 13}});
  EXPECT_EQ(read_file(folder.path() / "curve.csv"),
            "time_s,a,b,c,d,external_work_Nmm,elastic_energy_Nmm,dissipated_energy_Nmm,kinetic_energy_Nmm,"
            "dissipated_normal_Nmm,dissipated_shear_Nmm,friction_and_damping_Nmm,stage,cmod_mm,internal_normal_Nmm,"
            "internal_shear_Nmm\n"
            "0.5,0.333333333,1e+10,0,-4,100,25,55,7,30,25,13,2,5,50,30\n");
}

TEST(CurveReview, MeasuresAgainstTheWorkAtThePeak) {
  const CurveReview review =
      review_curve(std::vector{row_of(0, 0), row_of(1, 1, 0.5), row_of(9, 100), row_of(2, 199, 0, 1)}, {});
  EXPECT_EQ(review.peak_row, 2);
  EXPECT_DOUBLE_EQ(review.kinetic_ratio, 0.5 / 100);
  EXPECT_DOUBLE_EQ(review.energy_error, 1.0 / 200);
  EXPECT_THAT(review.notices, IsEmpty());
}

TEST(CurveReview, WarnsOfEachFault) {
  const auto warnings = [](const Row& peak, const Row& last) {
    std::vector<std::string> texts;
    for (const Notice& notice : review_curve(std::vector{peak, last}, {}).notices) texts.push_back(notice.text);
    return texts;
  };
  Row collapsed = row_of(1, 100);
  collapsed.collapsed = true;
  Row hurried = row_of(9, 100);
  hurried.error = 0.2;
  EXPECT_THAT(warnings(hurried, row_of(1, 100)),
              ElementsAre(HasSubstr("before the peak, it put the load off by 20.0%")));
  EXPECT_THAT(warnings(row_of(9, 50), row_of(1, 90, 0, 10)), ElementsAre(HasSubstr("balances only within 10.0%")));
  EXPECT_THAT(warnings(row_of(9, 100), collapsed), ElementsAre(HasSubstr("gave way")));
  EXPECT_THAT(warnings(row_of(9, 100, 20), row_of(1, 100, 50)), IsEmpty());
}

TEST(CurveReview, DoubtStartsBeforeACollapseAndNeverBeforeThePeak) {
  constexpr std::size_t kPeak = 100;
  const auto doubt = [](std::size_t fall_row, double fall, double error) {
    std::vector<Row> rows;
    for (std::size_t i = 0; i < 300; ++i) {
      const auto travel = static_cast<double>(i);
      Row& row = rows.emplace_back(row_of((i <= kPeak ? travel : kPeak - travel / 100) - (i < fall_row ? 0 : fall), 1));
      row.gauges[kDisplacement] = travel;
      if (i == fall_row) row.error = error;
    }
    return review_curve(rows, {}).pace_dependent_row;
  };
  EXPECT_EQ(doubt(200, 30, 0.005), 180);
  EXPECT_EQ(doubt(200, 1, 0.05), 180);
  EXPECT_EQ(doubt(kPeak + 1, 30, 0.05), kPeak);
  EXPECT_EQ(doubt(200, 30, 0.001), std::nullopt) << "a steep fall that the pace follows";
  EXPECT_EQ(doubt(200, 1, 0.03), std::nullopt) << "one crack's jump";
}

TEST(VtkFile, PatchesOfAnySizeComeBackAsOneGrid) {
  const ScratchFolder folder;
  Random random(1);
  // A float for each of 16,384 triangles fills a block exactly, and the points of twice as many fill two batches.
  for (const std::vector<std::size_t>& sizes :
       {std::vector<std::size_t>{0}, {1}, {2, 0, 3}, {16384}, {16383, 9, 16384}}) {
    std::vector<float> points;
    std::vector<std::uint32_t> corners;
    std::vector<std::uint32_t> offsets;
    write_vtu(folder.path() / "a.vtu", [&](const PatchSink& sink) {
      for (const std::size_t triangles : sizes) {
        Patch patch{.element = CellType::kTriangle};
        for (std::uint32_t corner = 0; corner < 3 * triangles; ++corner) {
          append(patch.points, {random.uniform(), 1, -2});
          patch.corners.push_back(corner);
          corners.push_back(corners.size());
          if (corner % 3 == 2) offsets.push_back(corners.size());
        }
        patch.element_fields = {{"opening", 1, std::vector(triangles, 0.25F)}};
        points.insert(points.end(), patch.points.begin(), patch.points.end());
        sink(patch);
      }
    });
    const std::string file = read_file(folder.path() / "a.vtu");
    EXPECT_EQ(std::stoul(after(file, "NumberOfPoints=\"")), corners.size());
    EXPECT_EQ(std::stoul(after(file, "NumberOfCells=\"")), offsets.size());
    EXPECT_EQ(vtk_array<float>(file, "points"), points);
    EXPECT_EQ(vtk_array<std::uint32_t>(file, "connectivity"), corners);
    EXPECT_EQ(vtk_array<std::uint32_t>(file, "offsets"), offsets);
    EXPECT_EQ(vtk_array<std::uint8_t>(file, "types"), std::vector<std::uint8_t>(offsets.size(), 5));
    EXPECT_EQ(vtk_array<float>(file, "opening"), std::vector(offsets.size(), 0.25F));
    EXPECT_FALSE(std::filesystem::exists(folder.path() / "a.vtu.part"));
  }
}

TEST(ViewFile, KeepsEachDamagedFacetWithinHalfAStep) {
  const ScratchFolder folder;
  Random random(2);
  CrackPatch cracks;
  std::vector<double> openings;
  std::vector<double> corners;
  for (int facet = 0; facet < 101; ++facet) {
    Triangle triangle;
    for (NodeIndex& corner : triangle) {
      const Vec3 point{100 * random.uniform() - 30, 100 * random.uniform() - 30, 0};
      corner = cracks.add_point(point, {});
      corners.insert(corners.end(), {point.x, point.y, point.z});
    }
    cracks.add_triangle(triangle, {.opening = static_cast<float>(openings.emplace_back(random.uniform()))});
  }
  cracks.add_triangle({0, 1, 2}, {});
  ViewFile view;
  view.add_cracks(std::move(cracks).finish());
  view.write(folder.path() / "a.view");
  const std::string file = read_file(folder.path() / "a.view");
  EXPECT_EQ(file.substr(0, 8), "LDPMVIEW");
  EXPECT_EQ(std::stoi(after(file, "\"damaged_facets\":")), 101);
  EXPECT_THAT(view_array(file, "crack_opening"), testing::Pointwise(testing::DoubleNear(0.51 / 65535), openings));
  EXPECT_THAT(view_array(file, "facet_corners"), testing::Pointwise(testing::DoubleNear(51.0 / 65535), corners));
}

TEST(SnapshotIndex, ListsThemInOrderAndShowsOneAtATime) {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder.path() / "snapshots");
  write_snapshot_index(folder.path(), {{"0001", 90, 2, 0.4, 10}, {"peak", 40, 1, 0.2, 50}, {"end", 90, 2, 0.4, 10}},
                       std::vector<std::string>{"particles", "cracks"});
  EXPECT_EQ(read_file(folder.path() / "snapshots/index.csv"),
            "name,time_s,displacement_mm,load_N\npeak,1,0.2,50\n0001,2,0.4,10\nend,2,0.4,10\n");
  const std::string collection = read_file(folder.path() / "snapshots.pvd");
  EXPECT_THAT(collection, HasSubstr(R"(timestep="2" part="1" name="cracks" file="snapshots/end-cracks.vtu")"));
  EXPECT_THAT(collection, Not(HasSubstr("0001")));
}

TEST(MeshFiles, ImportToTheLastBit) {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder.path() / "mesh");
  write_mesh_data(folder.path() / "mesh", cube());
  const Mesostructure mesh = import_mesh(folder.path(), "mesh", std::nullopt).mesh;
  EXPECT_TRUE(mesh.positions == cube().positions);
  EXPECT_EQ(mesh.diameters, cube().diameters);
  EXPECT_EQ(mesh.tets, cube().tets);
  EXPECT_EQ(mesh.surface_node_diameter, cube().surface_node_diameter);
}

TEST(SieveReport, PassesSpheresByTheirVolume) {
  const ScratchFolder folder;
  const Mesostructure mesh{.diameters = {0, 2, 2, 4}, .surface_node_diameter = kSurfaceNodeSize};
  EXPECT_DOUBLE_EQ(retained_volume(mesh, 2), std::numbers::pi / 6 * 64);
  write_sieve_report(folder.path(), "", mesh, std::nullopt);
  const std::string table = read_file(folder.path() / "sieve.csv");
  EXPECT_THAT(table, StartsWith("size_mm,sampled_passing\n1,0.000000\n"));
  EXPECT_THAT(table, HasSubstr("\n2.5,0.200000\n"));
  EXPECT_THAT(table, EndsWith("\n4,1.000000\n"));
}

TEST(CellSizes, AreThoseOfSpheresOfEqualVolume) {
  const ScratchFolder folder;
  // Each corner of a regular tet with equal particles has a quarter of it.
  const Mesostructure mesh{.positions = {{3, 3, 3}, {3, -3, -3}, {-3, 3, -3}, {-3, -3, 3}},
                           .diameters = {2, 2, 2, 2},
                           .tets = {{0, 1, 2, 3}}};
  Summary summary;
  write_cell_sizes(folder.path(), mesh, summary);
  ASSERT_EQ(summary.size(), 3);
  for (const auto& [name, value] : summary)
    EXPECT_NEAR(std::get<double>(value), std::cbrt(6 * 18 / std::numbers::pi), 1e-9) << name->name;
  EXPECT_THAT(read_file(folder.path() / "cell-sizes.csv"), EndsWith(",1,1\n"));
}

}  // namespace
}  // namespace ldpm
