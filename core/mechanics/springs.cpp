#include "core/mechanics/springs.h"

#include <map>

namespace ldpm {

void add_spring_stiffness(std::span<const Pattern> stretches, std::span<const double> rates,
                          const StiffnessSink& sink) {
  std::map<std::size_t, std::vector<std::array<double, kDofsPerBody>>> weights;  // by body and spring
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    for (const Term& term : stretches[i])
      weights.try_emplace(term.index / kDofsPerBody, stretches.size()).first->second[i][term.index % kDofsPerBody] +=
          term.weight;
  }
  for (auto row = weights.begin(); row != weights.end(); ++row) {
    for (auto column = row; column != weights.end(); ++column) {
      StiffnessBlock block{row->first, column->first};
      for (std::size_t i = 0; i < stretches.size(); ++i) {
        for (std::size_t k = 0; k < block.values.size(); ++k)
          block.values[k] += rates[i] * row->second[i][k % kDofsPerBody] * column->second[i][k / kDofsPerBody];
      }
      sink(block);
    }
  }
}

}  // namespace ldpm
