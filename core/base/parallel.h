#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace ldpm {

void parallel_ranges(std::size_t count, std::size_t grain, const void* body,
                     void (*call)(const void* body, std::size_t begin, std::size_t end));

// Calls body(i) for every i below `count`, on TBB's threads, about `grain` at a time or more. Which thread gets which
// index varies, so no result may depend on it.
template <class Body>
void parallel_for(std::size_t count, std::size_t grain, const Body& body) {
  parallel_ranges(count, grain, &body, [](const void* erased, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) (*static_cast<const Body*>(erased))(i);
  });
}

// Calls take(make(i)) for every i in turn. `make` runs in parallel, at most `batch` ahead of `take`.
template <class Make, class Take>
void parallel_in_order(std::size_t count, std::size_t batch, const Make& make, const Take& take) {
  for (std::size_t first = 0; first < count; first += batch) {
    std::vector<decltype(make(first))> made(std::min(batch, count - first));
    parallel_for(made.size(), 1, [&](std::size_t i) { made[i] = make(first + i); });
    for (auto& one : made) take(one);
  }
}

// A few for each thread, as a batch of parallel_in_order.
std::size_t usual_batch();

// That this thread has spent in loops which more threads could share.
double parallel_seconds();

// Limits the whole process to `threads`; 0 lifts the limit.
void limit_threads(std::size_t threads);

}  // namespace ldpm
