#pragma once

#include <functional>
#include <thread>

namespace ldpm {

// While this lives, the first Ctrl-C or SIGTERM runs `action` on another thread. A second one ends the process.
class OnInterrupt {
 public:
  explicit OnInterrupt(std::function<void()> action);
  OnInterrupt(const OnInterrupt&) = delete;
  OnInterrupt& operator=(const OnInterrupt&) = delete;
  ~OnInterrupt();

 private:
  std::jthread thread_;
};

}  // namespace ldpm
