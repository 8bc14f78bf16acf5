#include "core/geometry/import/mesh_import.h"

#include <gmock/gmock.h>

#include "common/files.h"
#include "common/input_error.h"
#include "tests/support/reference_data.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

// A tet of surface nodes, split in four round one aggregate.
const std::string kSurfaceNodes = "0 0 0 0 0\n1 9 0 0 0\n2 0 9 0 0\n3 0 0 9 0\n";
const std::string kParticles = kSurfaceNodes + "4 2 2 2 1.5\n";
const std::string kThreeTets = "0 1 2 4\n0 1 3 4\n0 2 3 4\n";
const std::string kTets = kThreeTets + "1 2 3 4\n";

std::string refusal(const ScratchFolder& folder) {
  try {
    import_mesh(folder.path(), "m", {});
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string refusal(const std::string& particles, const std::string& tets) {
  const ScratchFolder folder;
  folder.write("m/a-data-particles.dat", particles);
  folder.write("m/a-data-tets.dat", tets);
  return refusal(folder);
}

TEST(MeshImport, RefusesDamagedParticlesWithTheLine) {
  const std::pair<std::string, std::string> cases[] = {
      {kSurfaceNodes + "4 2 2,5 2 1", ":5: \"2,5\" is not a number"},
      {kSurfaceNodes + "4 2 nan 2 1", ":5: \"nan\" is not a number"},
      {kSurfaceNodes + "\n4 2 2 2", ":6: expected 5 columns"},
      {kSurfaceNodes + "3 2 2 2 1", ":5: expected node 4"},
      {kSurfaceNodes + "4 2 2 2 -1", ":5: the diameter -1 is negative"},
      {kSurfaceNodes + "4 2 2 1e300 1", ":5: a length is over the limit"},
      {kSurfaceNodes + "4 2 2 2 15", ":5: the aggregate is so large"},
      {kParticles + "5 1 1 1 1", ":6: node 5 belongs to no tet"},
      {"# NUMBER OF NODES: 5\n" + kSurfaceNodes, ":1: the header promises 5 nodes"},
      {"# Number of Aggregates: 2\n" + kParticles, ":1: the header promises 2 aggregates"},
      {"// nothing\n", ": lists no nodes"}};
  for (const auto& [particles, message] : cases) {
    EXPECT_THAT(refusal(particles, kTets), StartsWith("m/a-data-particles.dat" + message));
  }
}

TEST(MeshImport, RefusesDamagedTetsWithTheLine) {
  const std::pair<std::string, std::string> cases[] = {{kThreeTets + "1 2 3", ":4: expected 4 columns"},
                                                       {kThreeTets + "1 2 3 5", ":4: there is no node 5"},
                                                       {kThreeTets + "1 2 3 -1", ":4: there is no node -1"},
                                                       {kThreeTets + "1 2 3 0.5", ":4: there is no node 0.5"},
                                                       {kThreeTets + "1 2 3 3", ":4: node 3 is repeated"},
                                                       {kTets + "4 2 1 0", ":5: the tet is a duplicate"},
                                                       {kTets + "0 1 2 3", ":5: the tet overlaps"},
                                                       {kThreeTets, ":1: the mesh has a hole"},
                                                       {"", ": lists no tets"}};
  for (const auto& [tets, message] : cases) {
    EXPECT_THAT(refusal(kParticles, tets), StartsWith("m/a-data-tets.dat" + message));
  }
  EXPECT_THAT(refusal(kSurfaceNodes + "4 2 2 0 1", kTets), HasSubstr("tets.dat:1: the tet is flat"));
  EXPECT_THAT(refusal(kParticles + "5 1 1 -5 0", "0 1 2 3\n0 1 2 5\n0 1 2 4"),
              HasSubstr("tets.dat:3: the face 0 1 2 is shared by three tets"));
}

TEST(MeshImport, NeedsOneFileOfEachKind) {
  const ScratchFolder folder;
  EXPECT_THAT(refusal(folder), StartsWith("m: cannot be read as a folder"));
  folder.write("m/a-data-particles.dat", kParticles);
  EXPECT_THAT(refusal(folder), StartsWith("m: has no *-data-tets.dat"));
  folder.write("m/a-data-tets.dat", kTets);
  folder.write("m/._a-data-tets.dat", "left by macOS");
  EXPECT_EQ(refusal(folder), "accepted");
  folder.write("m/b-data-tets.dat", kTets);
  EXPECT_THAT(refusal(folder), StartsWith("m: has several *-data-tets.dat"));
}

TEST(MeshImport, TakesMinSizeFromTheJobThenTheSettingsThenTheAggregates) {
  const ScratchFolder folder;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : kParticles) utf16 += {letter, '\0'};
  folder.write("m/A-DATA-PARTICLES.DAT", utf16);
  folder.write("m/A-Data-Tets.dat", "\xEF\xBB\xBF// nodes\r\n\r\n" + kTets);
  EXPECT_EQ(import_mesh(folder.path(), "m", {}).min_size, 1.5);
  folder.write("m/a.CWPAR", "cadFile = b\xE9ton\r\nMINPAR=1.25\r\n");
  EXPECT_EQ(import_mesh(folder.path(), "m", {}).min_size, 1.25);
  EXPECT_DOUBLE_EQ(import_mesh(folder.path(), "m", 1).mesh.surface_node_diameter, 1.1);
  EXPECT_THROW(import_mesh(folder.path(), "m", 60), InputError);
  folder.write("m/a.CWPAR", "\nminPar = big\n");
  EXPECT_THAT(refusal(folder), StartsWith("m/a.CWPAR:2: minPar must"));
  folder.write("m/a.CWPAR", "minPar_exp = 0.1\nminPar_sim = 1.125\nmaxPar_sim = 3\n");
  EXPECT_EQ(import_mesh(folder.path(), "m", {}).min_size, 1.125);
}

TEST(MeshImport, WarnsOfWhatTheSettingsTurnOn) {
  const ScratchFolder folder;
  folder.write("m/a.cwPar", "fiberToggle = Off\nfiberVol = 0.02\nmultiMatToggle = Off\ninterlayerToggle = No\n");
  EXPECT_THAT(features_left_out(folder.path(), "m"), testing::IsEmpty());
  folder.write("m/a.cwPar", "fiberToggle = On\r\n// rfToggle = On\r\nMULTIMATTOGGLE=ON\r\n");
  EXPECT_THAT(features_left_out(folder.path(), "m"),
              testing::ElementsAre(StartsWith("m/a.cwPar:1: the mesh was made with fibres"),
                                   StartsWith("m/a.cwPar:3: the mesh was made with several materials")));
}

using PublishedMeshes = ReferenceTest;

TEST_F(PublishedMeshes, ImportWhole) {
  const std::tuple<std::string, std::size_t, std::size_t> meshes[] = {
      {"cube", 400, 1438}, {"dogbone", 1273, 5542}, {"notched", 2848, 13247}, {"prism", 2533, 12637}};
  for (const auto& [name, nodes, tets] : meshes) {
    const auto [mesh, min_size] = import_mesh(reference() / "meshes", name, {});
    EXPECT_EQ(mesh.positions.size(), nodes);
    EXPECT_EQ(mesh.tets.size(), tets);
    EXPECT_NEAR(min_size, 6, 0.01);
  }
}

TEST_F(PublishedMeshes, AreRefusedIfTheTetsAreCutShort) {
  const std::string particles = read_file(reference() / "meshes/cube/LDPMgeo000-data-particles.dat");
  std::string tets = read_file(reference() / "meshes/cube/LDPMgeo000-data-tets.dat");
  for (int lost = 1; lost <= 10; ++lost) {
    tets.resize(tets.rfind('\n', tets.size() - 3) + 1);
    EXPECT_THAT(refusal(particles, tets), HasSubstr("cut short")) << lost;
  }
}

}  // namespace
}  // namespace ldpm
