#pragma once

#include <functional>
#include <optional>
#include <string>

namespace ldpm {

// The bytes that `work` returns, computed in a copy of this process, so that a library that crashes does not take the
// caller with it. Empty if it crashes, throws or outlasts `most_seconds` of processor time; running out of memory
// throws std::bad_alloc here too. `work` must need no other thread. Where the system allows no more processes, it runs
// in this one.
std::optional<std::string> run_in_child(const std::function<std::string()>& work, std::size_t most_seconds);

}  // namespace ldpm
