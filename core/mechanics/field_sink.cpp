#include "core/mechanics/field_sink.h"

#include "core/base/parallel.h"

namespace ldpm {

void stream_patches(std::size_t count, const std::function<Patch(std::size_t)>& make, const PatchSink& sink) {
  parallel_in_order(count, usual_batch(), make, sink);
}

}  // namespace ldpm
