#include "core/geometry/import/inp_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/geometry/import/data_file.h"
#include "core/geometry/import/inp_frames.h"
#include "core/geometry/import/inp_keywords.h"
#include "core/geometry/mesh_faults.h"

namespace ldpm {
namespace {

constexpr double kFarthest = 1e7;

struct ListedTet {
  std::array<double, 4> nodes;
  unsigned line;
};

// A *Part, or what the file has outside of any. Each numbers its nodes anew.
struct Part {
  std::map<double, Vec3> nodes;
  std::vector<ListedTet> tets;
  std::vector<InpSection> sections;
  // Meshers list the edges and faces of a solid as elements too. Without a section they carry nothing.
  std::set<double> outline_elements;
  std::set<std::string> outline_sets;  // the element sets that hold any of them
};

bool is_linear_tet(std::string_view type) { return type.starts_with("c3d4") || type == "dc3d4"; }

bool is_line_or_face(std::string_view type) {
  constexpr std::array kFamilies = {"t2d", "t3d", "b2", "b3", "cps", "cpe", "m3d", "r2d",  "r3d",
                                    "s3",  "s4",  "s6", "s8", "s9",  "sfm", "ds",  "stri", "dc2d"};
  return std::ranges::any_of(kFamilies, [&](const char* family) { return type.starts_with(family); });
}

class InpReader {
 public:
  InpReader(std::string_view bytes, const std::string& file) : scanner_(bytes, file) {}

  InpMesh read() {
    while (scanner_.next_keyword()) read_keyword(scanner_.keyword());
    const Part& part = chosen_part();
    for (const InpSection& section : part.sections) {
      if (!part.outline_sets.contains(section.element_set)) continue;
      scanner_.refuse_line(section.line, "the section has elements that are not C3D4; give it only the tets");
    }
    return {mesh_of(part), materials_.of(part.sections, scanner_)};
  }

 private:
  void read_keyword(const std::string& keyword) {
    if (keyword == "node") {
      read_nodes();
    } else if (keyword == "element") {
      read_elements();
    } else if (keyword == "elset") {
      read_element_set();
    } else if (keyword == "solidsection") {
      if (!scanner_.has("material")) scanner_.refuse("*Solid Section needs one material; name it with material=");
      part_->sections.push_back({scanner_.value_of("elset"), scanner_.value_of("material"), scanner_.line()});
    } else if (keyword == "system") {
      system_ = read_system(scanner_);
    } else if (keyword == "part") {
      enter(scanner_.value_of("name"));
    } else if (keyword == "instance") {
      read_instance();
    } else if (keyword == "endpart" || keyword == "endinstance") {
      part_ = &outside_;
      system_ = {};
    } else if (keyword == "step" || keyword == "endstep") {
      is_in_step_ = keyword == "step";
    } else if (!materials_.read(scanner_)) {
      check_harmless(scanner_, is_in_step_);
    }
  }

  void enter(const std::string& name) {
    if (system_ != InpFrame()) scanner_.refuse("a *System from outside is still in force; move it into the part");
    part_ = &parts_[name];
  }

  void read_instance() {
    if (instance_ != nullptr)
      scanner_.refuse("has a second instance; save one part a file, and list each in elastic.meshes");
    scanner_.allow_only({"name", "part"});
    enter(scanner_.value_of("part"));
    instance_ = part_;
    instance_line_ = scanner_.line();
    placement_ = read_placement(scanner_);
  }

  void read_nodes() {
    scanner_.allow_only({"nset", "system"});
    const std::string system = scanner_.value_of("system");
    if (!system.empty() && system != "r" && system != "c")
      scanner_.refuse("only system=R and system=C are read; export the nodes with x, y and z");
    while (scanner_.next_data()) {
      std::vector<double> numbers = scanner_.numbers();
      if (numbers.empty()) continue;
      if (numbers.size() == 1 && !scanner_.ends_in_comma())
        scanner_.refuse("a node needs its number, x, y and z; the file may be cut short");
      numbers.resize(std::max<std::size_t>(numbers.size(), 4));
      // Decimal commas also make a line longer, but give no direction cosines.
      const auto is_cosine = [](double number) { return std::abs(number) <= 1.001; };
      if (numbers.size() > 7 || !std::all_of(numbers.begin() + 4, numbers.end(), is_cosine))
        scanner_.refuse("a node needs its number, x, y and z, and at most a normal besides; write decimal points");
      const Vec3 given{numbers[1], numbers[2], numbers[3]};
      const Vec3 position = system_.to_global(system == "c" ? from_cylindrical(given) : given);
      if (!(norm(position) < kFarthest)) scanner_.refuse("the node is over 1e7 from the origin; move the part nearer");
      if (!part_->nodes.emplace(numbers[0], position).second)
        scanner_.refuse(fmt::format("node {} is defined twice; save one part a file", numbers[0]));
    }
  }

  void read_elements() {
    scanner_.allow_only({"type", "elset"});
    const std::string type = scanner_.value_of("type");
    if (is_line_or_face(type)) return note_outline();
    if (!is_linear_tet(type)) {
      scanner_.refuse(
          fmt::format("has elements that are not C3D4 but \"{}\"; mesh the part with linear tets", excerpt_of(type)));
    }
    while (scanner_.next_data()) {
      std::vector<double> numbers = scanner_.numbers();
      if (numbers.empty()) continue;
      while (numbers.size() < 5 && scanner_.ends_in_comma() && scanner_.next_data())
        std::ranges::copy(scanner_.numbers(), std::back_inserter(numbers));
      if (numbers.size() != 5) scanner_.refuse("a tet needs its number and four nodes; the file may be cut short");
      part_->tets.push_back({{numbers[1], numbers[2], numbers[3], numbers[4]}, scanner_.line()});
    }
  }

  void note_outline() {
    if (scanner_.has("elset")) part_->outline_sets.insert(scanner_.value_of("elset"));
    while (scanner_.next_data()) {
      if (!scanner_.fields().empty()) part_->outline_elements.insert(scanner_.numbers().front());
    }
  }

  void read_element_set() {
    const std::set<double>& outline = part_->outline_elements;
    const auto names_outline = [&](const std::string& field) {
      const std::optional<double> number = parse_inp_number(field);
      return number ? outline.contains(*number) : part_->outline_sets.contains(field);
    };
    const auto spans_outline = [&](std::vector<double> range) {
      range.resize(3);
      const auto first = outline.lower_bound(range[0]);
      const auto last = outline.upper_bound(std::max(range[0], range[1]));
      return std::any_of(first, last,
                         [&](double number) { return std::fmod(number - range[0], std::max(1.0, range[2])) == 0; });
    };
    while (!outline.empty() && scanner_.next_data()) {
      if (scanner_.has("generate") ? spans_outline(scanner_.numbers())
                                   : std::ranges::any_of(scanner_.fields(), names_outline)) {
        part_->outline_sets.insert(scanner_.value_of("elset"));
      }
    }
  }

  const Part& chosen_part() const {
    if (instance_ != nullptr && instance_->tets.empty())
      scanner_.refuse_line(instance_line_, "the instance's part has no *Element of the type C3D4; check its name");
    std::vector<const Part*> meshed;
    if (!outside_.tets.empty()) meshed.push_back(&outside_);
    for (const auto& [name, part] : parts_) {
      if (instance_ != nullptr ? &part == instance_ : !part.tets.empty()) meshed.push_back(&part);
    }
    if (meshed.empty())
      scanner_.refuse_line(0,
                           "has no *Element of the type C3D4; mesh the volume, and export it as an Abaqus input file");
    if (meshed.size() > 1) {
      scanner_.refuse_line(meshed[1]->tets.front().line,
                           "has a second part; save one part a file, and list each in elastic.meshes");
    }
    return *meshed.front();
  }

  Mesostructure mesh_of(const Part& part) const {
    Mesostructure mesh;
    std::map<double, NodeIndex> indices;
    for (const auto& [numbers, line] : part.tets) {
      Tet& tet = mesh.tets.emplace_back();
      for (std::size_t k = 0; k < 4; ++k) {
        const auto node = part.nodes.find(numbers[k]);
        if (node == part.nodes.end()) scanner_.refuse_line(line, fmt::format("node {} is not defined", numbers[k]));
        if (std::ranges::count(numbers, numbers[k]) > 1)
          scanner_.refuse_line(line, fmt::format("the tet has node {} twice", numbers[k]));
        const auto [entry, is_new] = indices.emplace(node->first, indices.size());
        if (is_new) mesh.positions.push_back(placement_.to_global(node->second));
        tet[k] = entry->second;
      }
    }
    if (!std::ranges::all_of(mesh.positions, [](const Vec3& position) { return norm(position) < 2 * kFarthest; }))
      scanner_.refuse_line(instance_line_, "the instance is over 1e7 from the origin; move it nearer");
    mesh.diameters.resize(mesh.positions.size());
    if (const std::optional<MeshFault> fault = find_fault(mesh)) {
      scanner_.refuse_line(fault->place == MeshFault::Place::kTet ? part.tets[fault->index].line : 0,
                           "the tet is flat, overlaps another or borders on a hole; mesh the part again");
    }
    return mesh;
  }

  InpScanner scanner_;
  InpMaterials materials_;
  std::map<std::string, Part> parts_;
  Part outside_;
  Part* part_ = &outside_;
  const Part* instance_ = nullptr;
  unsigned instance_line_ = 0;
  InpFrame system_;
  InpFrame placement_;
  bool is_in_step_ = false;
};

}  // namespace

InpMesh parse_inp(std::string_view bytes, const std::string& file) { return InpReader(bytes, file).read(); }

}  // namespace ldpm
