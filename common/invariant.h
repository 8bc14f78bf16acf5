#pragma once

#include <stdexcept>
#include <string>

// For an invariant of our own code, and never for a user's input. It is checked in every build, since a failed job is
// better than a wrong number. Inside a hot loop, use assert.
#define LDPM_ASSERT(condition) ((condition) ? void() : ::ldpm::fail_invariant(#condition, __func__))

namespace ldpm {

[[noreturn]] inline void fail_invariant(const char* condition, const char* function) {
  throw std::logic_error(std::string("ldpm has a fault of its own; please report it with this job: ") + condition +
                         " does not hold in " + function);
}

}  // namespace ldpm
