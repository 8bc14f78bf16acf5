#pragma once

#include <cstddef>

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

// Limits the whole process to `threads`; 0 lifts the limit.
void limit_threads(std::size_t threads);

}  // namespace ldpm
