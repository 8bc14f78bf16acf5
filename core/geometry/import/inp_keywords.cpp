#include "core/geometry/import/inp_keywords.h"

#include <fmt/core.h>

namespace ldpm {
namespace {

// Each keyword stands between spaces.
constexpr std::string_view kMeshing =
    " adjust elcopy elgen imperfection import modelchange ncopy nfill ngen nmap parametershapevariation"
    " symmetricmodelgeneration ";
constexpr std::string_view kJoining = " embeddedelement equation fastener mpc rigidbody shelltosolidcoupling tie ";
constexpr std::string_view kOtherSections =
    " beamgeneralsection beamsection cohesivesection connectorsection dashpot gasketsection mass membranesection rebar"
    " rebarlayer rotaryinertia shellgeneralsection shellsection spring surfacesection ";
constexpr std::string_view kHarmless =
    // Headings, names and output.
    " assembly constraintcontrols distribution distributiontable elementoutput elfile elprint endassembly fileformat"
    " filter heading hourglassstiffness integratedoutputsection nodefile nodeoutput nodeprint normal nset orientation"
    " output parameter parameterdependence physicalconstants preprint restart sectioncontrols surface timepoints"
    " transform transverseshearstiffness unitsystem"
    // Loads and supports, for which the job has its own.
    " amplitude boundary cload cohesivebehavior contact contactcontrolsassignment contactdamping contactexclusions"
    " contactformulation contactinclusions contactpair contactpropertyassignment coupling distributing"
    " distributingcoupling dload dsload filmproperty friction gapconductance gapheatgeneration gapradiation"
    " initialconditions kinematic kinematiccoupling surfacebehavior surfaceinteraction surfaceproperty"
    " surfacepropertyassignment surfacesmoothing temperature"
    // What a material does besides being linear elastic.
    " biaxialtestdata brittlecracking brittlefailure brittleshear caphardening capplasticity"
    " castironcompressionhardening castironplasticity castirontensionhardening concrete concretecompressiondamage"
    " concretecompressionhardening concretedamagedplasticity concretetensiondamage concretetensionstiffening"
    " conductivity creep crushablefoam crushablefoamhardening cyclichardening damageevolution damageinitiation"
    " damagestabilization damping deformationplasticity depvar dielectric druckerprager druckerpragerhardening"
    " electricalconductivity expansion failstrain failstress failureratios hyperelastic hyperfoam inelasticheatfraction"
    " latentheat mohrcoulomb mohrcoulombhardening permeability planartestdata plastic potential ratedependent"
    " shearfailure shearretention specificheat tensionstiffening uniaxialtestdata userdefinedfield usermaterial"
    " useroutputvariables viscoelastic volumetrictestdata ";

}  // namespace

void check_harmless(const InpScanner& scanner, bool is_in_step) {
  const auto is_in = [word = " " + scanner.keyword() + " "](std::string_view list) {
    return list.find(word) != std::string_view::npos;
  };
  const auto refuse = [&](std::string_view why) { scanner.refuse(fmt::format("{} {}", scanner.spelling(), why)); };
  if (scanner.keyword() == "include") refuse("refers to another file; write the whole mesh into this one");
  if (is_in(kMeshing) || scanner.has("adjust"))
    refuse("makes or moves nodes or elements, and is not read; export the mesh with each of them written out");
  if (is_in(kJoining))
    refuse("joins or stiffens the mesh, and is not read; delete it, as meshes are tied to all that they touch");
  if (is_in(kOtherSections)) refuse("is for elements that are not C3D4; mesh the whole part with linear tets");
  if (!is_in_step && !is_in(kHarmless))
    refuse("is not read, and may change the mesh; check its spelling, and delete it if it does not");
}

}  // namespace ldpm
