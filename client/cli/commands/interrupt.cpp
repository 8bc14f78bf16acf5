#include "client/cli/commands/interrupt.h"

#include <semaphore.h>

#include <csignal>

namespace ldpm {
namespace {

sem_t wake_up;  // Posting to a semaphore is one of the few things that a signal handler may do.

void handle_with(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
}

void on_signal(int /*signal*/) {
  handle_with(SIG_DFL);
  ::sem_post(&wake_up);
}

}  // namespace

OnInterrupt::OnInterrupt(std::function<void()> action) {
  ::sem_init(&wake_up, 0, 0);
  thread_ = std::jthread([action = std::move(action)](const std::stop_token& stop) {
    while (::sem_wait(&wake_up) != 0) continue;
    if (!stop.stop_requested()) action();
  });
  handle_with(on_signal);
}

OnInterrupt::~OnInterrupt() {
  handle_with(SIG_DFL);
  thread_.request_stop();
  ::sem_post(&wake_up);
}

}  // namespace ldpm
