#include "core/mechanics/field_sink.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace ldpm {

void stream_patches(std::size_t count, const std::function<Patch(std::size_t)>& make, const PatchSink& sink) {
  constexpr std::size_t kBatch = 8;
  for (std::size_t first = 0; first < count; first += kBatch) {
    std::vector<Patch> patches(std::min(kBatch, count - first));
    parallel_for(patches.size(), 1, [&](std::size_t i) { patches[i] = make(first + i); });
    for (const Patch& patch : patches) sink(patch);
  }
}

}  // namespace ldpm
