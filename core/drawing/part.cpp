#include "core/drawing/part.h"

#include <algorithm>

namespace ldpm {

void Sketch::add(Part part) {
  constexpr std::size_t kMostPieces = 40'000;
  const std::size_t pieces = part.triangles.size() + part.lines.size();
  if (pieces_ + pieces > kMostPieces) {
    is_full_ = true;
    note("The set-up has too many parts to draw them all.");
    return;
  }
  pieces_ += pieces;
  parts_.push_back(std::move(part));
}

void Sketch::note(const std::string& sentence) {
  if (std::ranges::count(notes_, sentence) == 0) notes_.push_back(sentence);
}

}  // namespace ldpm
