#include "core/geometry/inp_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/mesh_faults.h"

namespace ldpm {
namespace {

class InpReader {
 public:
  explicit InpReader(std::string file) : file_(std::move(file)) {}

  InpMesh read(const std::string& text) {
    std::istringstream lines(text);
    for (std::string whole; std::getline(lines, whole);) {
      ++line_;
      const std::string_view content = trimmed(whole);
      if (content.empty() || content.starts_with("**")) continue;
      if (content.starts_with('*')) {
        begin_block(lower_case(content));
      } else if (read_data_ != nullptr) {
        (this->*read_data_)(numbers_of(content));
        ++data_lines_;
      }
    }
    return finish();
  }

 private:
  using Numbers = std::vector<double>;

  [[noreturn]] void refuse(const std::string& message) const { throw InputError::in_file(file_, line_, message); }

  void begin_block(std::string keywords) {
    std::erase_if(keywords, [](char letter) { return letter == ' ' || letter == '\t'; });
    keywords += ',';
    const auto has = [&](const char* text) { return keywords.find(text) != std::string::npos; };
    data_lines_ = 0;
    read_data_ = keywords.starts_with("*node,")       ? &InpReader::read_node
                 : keywords.starts_with("*element,")  ? &InpReader::read_tet
                 : keywords.starts_with("*elastic,")  ? &InpReader::read_constants
                 : keywords.starts_with("*instance,") ? &InpReader::read_placement
                                                      : nullptr;
    // Abaqus/CAE numbers an assembly's reference points anew.
    past_instance_ = past_instance_ || keywords.starts_with("*endinstance,");
    if (past_instance_ && read_data_ == &InpReader::read_node) read_data_ = nullptr;
    if (keywords.starts_with("*include,") || has(",input="))
      refuse("refers to another file; write the whole mesh into this one");
    if (read_data_ == &InpReader::read_tet && !has(",type=c3d4,") && !has(",type=c3d4h,")) {
      refuse("has elements that are not C3D4; mesh the part with linear tets");
    }
    if (read_data_ == &InpReader::read_placement && past_instance_) {
      refuse("has a second instance; save one part a file, and list each in elastic.meshes");
    }
  }

  Numbers numbers_of(std::string_view content) const {
    Numbers numbers;
    while (!content.empty()) {
      const std::size_t comma = std::min(content.find(','), content.size());
      const std::optional<double> number = parse_number(trimmed(content.substr(0, comma)));
      if (!number)
        refuse(fmt::format("entry {} is not a number; write decimal points, and commas between entries",
                           numbers.size() + 1));
      numbers.push_back(*number);
      content = trimmed(content.substr(std::min(comma + 1, content.size())));
    }
    return numbers;
  }

  void read_node(const Numbers& numbers) {
    if (numbers.size() != 4) refuse("a node needs its number, x, y and z; the file may be cut short");
    const Vec3 position{numbers[1], numbers[2], numbers[3]};
    if (!(norm(position) < 1e7)) refuse("the node is over 10 km from the origin; coordinates are in mm");
    if (!nodes_.emplace(numbers[0], position).second)
      refuse(fmt::format("node {} is defined twice; save one part a file", numbers[0]));
  }

  void read_tet(const Numbers& numbers) {
    if (numbers.size() != 5) refuse("a tet needs its number and four nodes; the file may be cut short");
    Tet& tet = result_.mesh.tets.emplace_back();
    for (std::size_t k = 0; k < 4; ++k) {
      const auto node = nodes_.find(numbers[k + 1]);
      if (node == nodes_.end()) refuse(fmt::format("node {} is not defined above", numbers[k + 1]));
      const auto [entry, is_new] = indices_.emplace(node->first, indices_.size());
      if (is_new) result_.mesh.positions.push_back(node->second);
      tet[k] = entry->second;
      if (std::count(tet.data(), &tet[k], tet[k]) > 0) refuse(fmt::format("the tet has node {} twice", node->first));
    }
    tet_lines_.push_back(line_);
  }

  void read_constants(const Numbers& numbers) {
    if (result_.constants) refuse("has a second set of elastic constants; save one material a file");
    if (numbers.size() < 2 || numbers.size() > 3 || numbers[0] < 1 || numbers[0] > 1e7 || numbers[1] <= -1 ||
        numbers[1] >= 0.5) {
      refuse("*Elastic needs E in MPa, from 1 to 1e7, and ν below 0.5");
    }
    result_.constants = {numbers[0], numbers[1]};
  }

  void read_placement(const Numbers& numbers) {
    if (data_lines_ > 0 || numbers.size() != 3) refuse("turns its instance, which is not read; turn the part itself");
    translation_ = {numbers[0], numbers[1], numbers[2]};
  }

  InpMesh finish() {
    Mesostructure& mesh = result_.mesh;
    line_ = 0;
    if (mesh.tets.empty()) refuse("has no *Element of the type C3D4; is it an Abaqus input file?");
    for (Vec3& position : mesh.positions) position += translation_;
    mesh.diameters.resize(mesh.positions.size());
    if (const std::optional<MeshFault> fault = find_fault(mesh)) {
      line_ = fault->place == MeshFault::Place::kTet ? tet_lines_[fault->index] : 0;
      refuse("the tet is flat, overlaps another or borders on a hole; mesh the part again");
    }
    return std::move(result_);
  }

  std::string file_;
  unsigned line_ = 0;
  unsigned data_lines_ = 0;
  void (InpReader::*read_data_)(const Numbers&) = nullptr;
  bool past_instance_ = false;
  Vec3 translation_;
  std::map<double, Vec3> nodes_;
  std::map<double, NodeIndex> indices_;
  std::vector<unsigned> tet_lines_;
  InpMesh result_;
};

}  // namespace

InpMesh parse_inp(std::string_view bytes, const std::string& file) {
  return InpReader(file).read(decode_text(bytes, file));
}

}  // namespace ldpm
