#pragma once

#include <optional>
#include <string>

#include "core/drawing/triangles.h"

namespace ldpm {

// In the order of v1::Drawing::Part::Kind.
enum class PartKind { kSpecimen = 1, kElastic, kRegion, kInterface, kBar, kPlaten, kSupport, kLoad, kGauge, kAxis };

// The colours show on white and on black.
struct Look {
  const char* colour;
  double opacity = 1;
};

struct Part {
  PartKind kind;
  std::string name;
  std::string description;
  Look look;
  Triangles triangles;
  std::vector<Line> lines;
  std::optional<Vec3> anchor;  // of its name
};

// What there is of a drawing so far. It stays small enough for one message.
class Sketch {
 public:
  void add(Part part);
  void note(const std::string& sentence);

  const std::vector<Part>& parts() const { return parts_; }
  const std::vector<std::string>& notes() const { return notes_; }
  bool is_full() const { return is_full_; }

 private:
  std::vector<Part> parts_;
  std::vector<std::string> notes_;
  std::size_t pieces_ = 0;
  bool is_full_ = false;
};

}  // namespace ldpm
