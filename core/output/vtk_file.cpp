#include "core/output/vtk_file.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <bit>
#include <limits>
#include <stdexcept>

#include "core/output/vtk_array.h"

namespace ldpm {
namespace {

static_assert(std::endian::native == std::endian::little);

std::uint8_t vtk_type(CellType element) {
  return element == CellType::kVertex ? 1 : element == CellType::kLine ? 3 : element == CellType::kTriangle ? 5 : 10;
}

class VtuBuilder {
 public:
  explicit VtuBuilder(fs::path part) : part_(std::move(part)) {
    points_.emplace_back(part_, "points", "Float32", 3);
    elements_.emplace_back(part_, "connectivity", "UInt32", 1);
    elements_.emplace_back(part_, "offsets", "UInt32", 1);
    elements_.emplace_back(part_, "types", "UInt8", 1);
  }

  void add(const Patch& patch) {
    const auto size = static_cast<std::uint32_t>(patch.element);
    std::vector<std::uint32_t> offsets(patch.corners.size() / size);
    if ((element_count_ + offsets.size()) * size > std::numeric_limits<std::uint32_t>::max()) {
      throw std::runtime_error("the specimen has too many parts for a VTK file; set output.snapshots = false");
    }
    for (std::uint32_t& offset : offsets) offset = ++element_count_ * size;
    std::vector<std::uint32_t> corners = patch.corners;
    for (std::uint32_t& corner : corners) corner += point_count_;
    point_count_ += patch.point_count();

    points_[0].append(patch.points);
    elements_[0].append(corners);
    elements_[1].append(offsets);
    elements_[2].append(std::vector(offsets.size(), vtk_type(patch.element)));
    add_fields(patch.point_fields, point_fields_);
    add_fields(patch.element_fields, element_fields_);
  }

  void write() {
    File file(part_, O_WRONLY | O_CREAT | O_TRUNC);
    file.write(fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64"
 compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<Piece NumberOfPoints="{}" NumberOfCells="{}">
)",
                           point_count_, element_count_));
    const auto section = [&](const char* tag, std::vector<VtkArray>& arrays) {
      file.write(fmt::format("<{}>\n", tag));
      for (VtkArray& array : arrays) array.write_to(file);
      file.write(fmt::format("</{}>\n", tag));
    };
    section("Points", points_);
    section("Cells", elements_);
    section("PointData", point_fields_);
    section("CellData", element_fields_);
    file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    file.sync();
  }

 private:
  void add_fields(const std::vector<Field>& fields, std::vector<VtkArray>& arrays) const {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Field& field = fields[i];
      const bool is_real = std::holds_alternative<std::vector<float>>(field.values);
      if (i == arrays.size()) arrays.emplace_back(part_, field.name, is_real ? "Float32" : "UInt32", field.components);
      std::visit([&](const auto& values) { arrays[i].append(values); }, field.values);
    }
  }

  fs::path part_;
  std::vector<VtkArray> points_;
  std::vector<VtkArray> elements_;
  std::vector<VtkArray> point_fields_;
  std::vector<VtkArray> element_fields_;
  std::uint32_t point_count_ = 0;
  std::uint64_t element_count_ = 0;
};

}  // namespace

void write_vtu(const fs::path& path, const PatchSource& source) {
  const fs::path part = fs::path(path) += ".part";
  VtuBuilder builder(part);
  source([&](const Patch& patch) { builder.add(patch); });
  builder.write();
  fs::rename(part, path);
}

}  // namespace ldpm
