#include "core/elements/bars/corotated_bars.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace ldpm {

CorotatedBars::CorotatedBars(const BarMesh& bars, std::span<const Vec3> positions) : mesh_(bars) {
  const auto position = [&](NodeIndex node) { return node < bars.first_node ? positions[node] : bars.position(node); };
  std::vector<Term*> prestresses;
  const auto adopt = [&](Pattern& pattern) {
    Frame& frame = frames_.back();
    for (Term& term : pattern) {
      if (term.index == bars.prestress) {
        prestresses.push_back(&term);
        continue;
      }
      const NodeIndex body = term.index / kDofsPerBody;
      const int component = static_cast<int>(term.index % kDofsPerBody);
      std::size_t copy = frame.first_copy;
      while (copy < copies_.size() && copies_[copy].body != body) ++copy;
      if (copy == copies_.size()) copies_.push_back({body, position(body) - position(frame.ends[0])});
      copies_[copy].turns = copies_[copy].turns || component >= 3;
      term.index = dof_of(copy, component);
    }
    frame.end_copy = copies_.size();
  };
  for (Beam& beam : mesh_.beams) {
    frames_.push_back({{beam.from, beam.to}, copies_.size()});
    for (Pattern& strain : beam.strains) adopt(strain);
  }
  for (BarTie& tie : mesh_.ties) {
    frames_.push_back({{tie.node(), tie.node()}, copies_.size()});
    for (Pattern& gap : tie.gap) adopt(gap);
    adopt(tie.spread);
  }
  for (Term* term : prestresses) term->index = dof_of(copies_.size(), 0);
  motions_ = forces_ = std::vector<double>(dof_of(copies_.size(), 1));
}

std::span<const double> CorotatedBars::follow(std::span<const double> displacements) {
  constexpr std::size_t kGrain = 256;
  parallel_for(frames_.size(), kGrain, [&](std::size_t i) {
    Frame& frame = frames_[i];
    const Motion origin(displacements, frame.ends[0]);
    frame.turn = halfway(Orientation::of(origin.turn), Orientation::of(Motion(displacements, frame.ends[1]).turn));
    const Orientation back = frame.turn.inverse();
    for (std::size_t k = frame.first_copy; k < frame.end_copy; ++k) {
      const Motion own(displacements, copies_[k].body);
      const Vec3 shift = back.turned(copies_[k].arm + own.shift - origin.shift) - copies_[k].arm;
      const Vec3 turn = copies_[k].turns ? back.after(Orientation::of(own.turn)).angles() : Vec3{};
      for (int axis = 0; axis < 3; ++axis) {
        motions_[dof_of(k, axis)] = shift[axis];
        motions_[dof_of(k, 3 + axis)] = turn[axis];
      }
    }
  });
  if (mesh_.prestress) motions_.back() = displacements[*mesh_.prestress];
  std::ranges::fill(forces_, 0);
  return motions_;
}

void CorotatedBars::add_forces_to(std::span<double> forces) const {
  const auto add = [&](NodeIndex body, int first, const Vec3& vector) {
    for (int axis = 0; axis < 3; ++axis) forces[dof_of(body, first + axis)] += vector[axis];
  };
  for (const Frame& frame : frames_) {
    Vec3 couple;  // that the forces have gained as their nodes moved
    for (std::size_t k = frame.first_copy; k < frame.end_copy; ++k) {
      const Motion load(forces_, k);
      couple += cross(Motion(motions_, k).shift, load.shift);
      add(copies_[k].body, 0, frame.turn.turned(load.shift));
      if (copies_[k].turns) add(copies_[k].body, 3, frame.turn.turned(load.turn));
    }
    for (const NodeIndex end : frame.ends) add(end, 3, -0.5 * frame.turn.turned(couple));
  }
  if (mesh_.prestress) forces[*mesh_.prestress] += forces_.back();
}

}  // namespace ldpm
