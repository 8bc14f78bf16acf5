#include "core/geometry/import/inp_file.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>

#include "common/input_error.h"
#include "core/base/random.h"

namespace ldpm {
namespace {

using testing::HasSubstr;

const std::string kNodes = "*Node\n1, 0, 0, 0\n2, 1, 0, 0\n3, 0, 2, 0\n4, 0, 0, 3\n";
const std::string kTet = "*Element, type=C3D4, elset=All\n9, 1, 2, 3, 4\n";
const std::string kMesh = kNodes + kTet;
const std::string kPart = "*Part, name=A\n" + kMesh + "*End Part\n";
const std::string kFace = "*Element, type=CPS3, elset=Face\n5, 1, 2, 3\n";
const std::string kMaterials =
    "*Material, name=Grout\n*Elastic\n25e3, .2\n*Material, name=\"Mild, steel\"\n*Elastic\n2.1D5, .3\n";
const std::vector<Vec3> kCorners = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}};

std::vector<Vec3> corners_in(const std::string& text) { return parse_inp(text, "a.inp").mesh.positions; }
InpMaterial material_in(const std::string& text) { return parse_inp(kMesh + text, "a.inp").material; }

std::string inp_refusal(const std::string& text) {
  try {
    parse_inp(text, "a.inp");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(InpFile, ReadsEverySpellingOfOneMesh) {
  for (const std::string& text :
       {"*Heading\n a.inp\n" + kNodes + "******* E L E M E N T S ***\n*ELEMENT, type=T3D2, ELSET=Line1\n1, 1, 2\n" +
            kFace + kTet + "*ELSET,ELSET=steel\n9, \n*NSET,NSET=top\n1, 2, \n",
        "*NODE,\n1,,,\n2, 1.D0\n3, , 20.-1, , 0., 0., 1.\n4, 0, 0, +.3d+01,\n" + kTet,
        kNodes + "*Element, elset=a,\n** why not\n TYPE = C3D4H\n9, 1, 2,\n3, 4\n", kTet + kNodes,
        "*Node, system=C\n1, 0, 0, 0\n2, 1, 360, 0\n3, 2, 90, 0\n4, 0, 0, 3\n" + kTet,
        "*System\n5, 5, 5\n*System\n" + kMesh + "*System\n7, 7, 7\n",
        "*Part, name=B\n*System\n9, 9, 9\n" + kMesh + "*End Part\n" + kPart +
            "*Assembly\n*Instance, name=I, part=a\n*End Instance\n*Node\n1, 8, 8, 8\n*End Assembly\n",
        "*Parameter\nload = 3\n" + kMesh + "*Step\n*Static\n*Cload\n1, 1, <load>\n*Node Output\nU\n*End Step\n"}) {
    EXPECT_EQ(corners_in(text), kCorners) << text;
  }
}

TEST(InpFile, HonoursSystemsAndInstances) {
  const std::vector<Vec3> shifted = {{5, 6, 7}, {6, 6, 7}, {5, 8, 7}, {5, 6, 10}};
  const std::vector<Vec3> turned = {{5, 6, 7}, {5, 7, 7}, {3, 6, 7}, {5, 6, 10}};
  const std::vector<Vec3> tipped = {{5, 6, 7}, {5, 7, 7}, {5, 6, 9}, {8, 6, 7}};
  EXPECT_EQ(corners_in("*System\n5, 6, 7\n" + kMesh), shifted);
  EXPECT_EQ(corners_in("*System\n5, 6, 7, 5, 10, 99\n" + kMesh), turned);
  EXPECT_EQ(corners_in("*System\n5, 6, 7, 5, 10, 7\n5, 14, 15\n" + kMesh)[1], tipped[1]);
  EXPECT_EQ(corners_in("*System\n5, 6, 7, 5, 10, 7\n5, 6, 15\n" + kMesh), tipped);
  EXPECT_EQ(corners_in("*Part, name=A\n*End Part\n*Instance, part=A\n5, 6, 7\n" + kMesh + "*End Instance"), shifted);
  // The translation comes first.
  EXPECT_EQ(corners_in(kPart + "*Instance, part=A\n7, -4, 7\n1, 0, 0, 1, 0, 2, 90\n")[1], (Vec3{5, 7, 7}));
}

TEST(InpFile, AnInstanceAndASystemAgreeOnAnyTurn) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const double degrees = 720 * random.uniform() - 360;
    const double angle = degrees * std::numbers::pi / 180;
    const Vec3 at = 100 * Vec3{random.uniform(), random.uniform(), random.uniform()};
    const std::string origin = fmt::format("{}, {}, {}", at.x, at.y, at.z);
    const auto instance = corners_in(
        kPart + fmt::format("*Instance, part=A\n{0}\n{0}, {1}, {2}, {3}, {4}", origin, at.x + 3, at.y, at.z, degrees));
    const auto system = corners_in(fmt::format("*System\n{}, {}, {}, {}\n0, {}, {}\n", origin, at.x + 1, at.y, at.z,
                                               at.y + std::cos(angle), at.z + std::sin(angle)) +
                                   kMesh);
    for (std::size_t i = 0; i < 4; ++i) EXPECT_LT(norm(instance[i] - system[i]), 1e-9);
  }
}

TEST(InpFile, RefusesWhatItCannotHonour) {
  for (const std::string keyword : {"*Nmap", "*NGEN", "*Ncopy", "*Nfill", "*Elgen", "*Elcopy", "*Imperfection",
                                    "*Include", "*Tie", "*Equation", "*Rigid Body", "*Shell Section", "*Sytem"}) {
    EXPECT_THAT(inp_refusal(kMesh + keyword + ", nset=a\n1, 2\n"), HasSubstr("a.inp:8: " + keyword + " "));
  }
  const std::string instance = "*Instance, part=A\n*End Instance\n";
  const std::pair<std::string, const char*> cases[] = {
      {"*Node, input=n.inp\n", ":1: refers to another file"},
      {"*Node, sys=C\n", ":1: the parameter \"sys\""},
      {"*Node, system=S\n", ":1: only system=R"},
      {"*Node\n1, <a>, 0, 0\n", ":2: entry 2 is not a number; *Parameter"},
      {"*Node\n1, 0,5, 0,0, 60,0\n", ":2: a node needs"},
      {"*System\n0, 0, 0, 1, 0, 0\n2, 0, 0\n", ":3: the points of *System give no axes"},
      {"*System\n1, 0, 0\n" + kPart, ":3: a *System from outside"},
      {kMesh + "*Step\n*Model Change, remove\n", ":9: *Model Change"},
      {kMesh + "*Element, type=C3D10\n", ":8: has elements that are not C3D4"},
      {kNodes + kFace, "has no *Element of the type C3D4"},
      {kPart + instance + instance, "has a second instance"},
      {kPart + "*Instance, part=B\n", "the instance's part has no"},
      {kPart + kMesh, "has a second part"},
      {kMesh + kFace + "*Elset, elset=b, generate\n1, 9, 4\n*Solid Section, elset=B, material=a\n",
       ":12: the section has elements that are not C3D4"},
      {kMesh + "*Solid Section, material=grout\n*Solid Section, material=\"mild, steel\"\n" + kMaterials,
       ":9: the sections have different materials"}};
  for (const auto& [text, expected] : cases) EXPECT_THAT(inp_refusal(text), HasSubstr(expected));
}

TEST(InpFile, TakesTheMaterialOfTheSection) {
  const InpMaterial steel = material_in("*Solid Section, elset=all, material=\"Mild, steel\"\n,\n" + kMaterials);
  EXPECT_EQ(steel.constants.value().young_modulus, 210000);
  EXPECT_EQ(steel.fault + steel.doubt, "");
  EXPECT_THAT(material_in(kMaterials).fault, HasSubstr("several materials"));
  EXPECT_THAT(material_in("*Material, name=a\n*Hyperelastic\n1, 2\n").fault, HasSubstr("no *Elastic"));
  EXPECT_THAT(material_in("*Material, name=a\n*Elastic, type=ORTHO\n1, .2\n").fault, HasSubstr("not isotropic"));
}

TEST(InpFile, TakesATableAtRoomTemperatureAndSaysSo) {
  const InpMaterial material = material_in("*Material, name=a\n*Elastic\n3e4, .2, 0\n2e4, .3, 100\n1e4, .3, 500\n");
  EXPECT_DOUBLE_EQ(material.constants.value().young_modulus, 28000);
  EXPECT_DOUBLE_EQ(material.constants.value().poisson_ratio, 0.22);
  EXPECT_THAT(material.doubt, HasSubstr("at 20°"));
}

}  // namespace
}  // namespace ldpm
