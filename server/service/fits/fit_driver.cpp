#include "server/service/fits/fit_driver.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/service/errands/errand.h"
#include "server/service/fits/fit_step.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

constexpr unsigned kSharedSteps = 3;
constexpr unsigned kMostSteps = 8;
constexpr auto kFollowInterval = 25ms;
constexpr auto kIdleInterval = 1h;
constexpr auto kRetryInterval = 2s;
// Pauses double, so these come to 15 s and 17 minutes.
constexpr unsigned kMostRetries = 4;
constexpr unsigned kMostReruns = 10;

Clock::time_point after_pause(unsigned earlier_pauses) {
  return Clock::now() + std::chrono::seconds(1U << earlier_pauses);
}

// A refusal would come again. What the system or the database throws may not.
bool may_pass(const std::exception& error) {
  return dynamic_cast<const ServiceError*>(&error) == nullptr ||
         dynamic_cast<const ErrandInterrupted*>(&error) != nullptr;
}

}  // namespace

struct FitDriver::Followed {
  explicit Followed(std::uint64_t id) : id(id) {}

  const std::uint64_t id;
  std::string announced;
  // The fit has ended, or the server is stopping.
  std::atomic<bool> is_unwanted = false;
  // While it holds, the rest belongs to the step's thread.
  std::atomic<bool> is_stepping = false;
  Clock::time_point next_try;
  // These two count since the search last advanced.
  unsigned retries = 0;
  unsigned reruns = 0;
  bool waits_for_room = false;
};

FitDriver::FitDriver(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options)
    : data_(data),
      store_(store),
      scheduler_(scheduler),
      options_(options),
      steps_(kSharedSteps, kMostSteps),
      thread_([this](const std::stop_token& stop) { loop(stop); }) {}

void FitDriver::notice(std::uint64_t id) {
  scheduler_.updates().announce(topic_of(id));
  const std::lock_guard lock(mutex_);
  has_news_ = true;
  wake_.notify_one();
}

void FitDriver::loop(const std::stop_token& stop) {
  std::map<std::uint64_t, std::shared_ptr<Followed>> fits;
  while (!stop.stop_requested()) {
    Clock::duration pause = kRetryInterval;
    try {
      const std::vector<std::uint64_t> ids = store_.fits_at_work();
      for (const std::uint64_t id : ids) {
        if (!fits.contains(id)) fits[id] = std::make_shared<Followed>(id);
        follow(fits[id]);
      }
      std::erase_if(fits, [&](const auto& entry) {
        if (std::ranges::count(ids, entry.first) > 0) return false;
        entry.second->is_unwanted = true;
        scheduler_.updates().announce(topic_of(entry.first));
        return true;
      });
      pause = ids.empty() ? Clock::duration(kIdleInterval) : kFollowInterval;
    } catch (const std::exception& error) {
      log_error("the fits will be looked at again", {{"error", error.what()}});
    }
    std::unique_lock lock(mutex_);
    wake_.wait_for(lock, stop, pause, [&] { return has_news_; });
    has_news_ = false;
  }
  for (const auto& [id, fit] : fits) fit->is_unwanted = true;
}

void FitDriver::follow(const std::shared_ptr<Followed>& fit) {
  // Before the head is read, so that a step that ends meanwhile is not taken twice.
  const bool may_step = !fit->is_stepping && Clock::now() >= fit->next_try;
  try {
    const std::optional<v1::Fit> head = store_.find_fit(fit->id, Store::Detail::kHead);
    if (!head) return;
    const std::string now = head->SerializeAsString();
    if (std::exchange(fit->announced, now) != now) scheduler_.updates().announce(topic_of(fit->id));
    if (!may_step || head->has_end_time() || head->active_runs() > 0) return;
    const User owner = store_.find_user(head->owner()).value();
    fit->is_stepping = true;
    steps_.post(owner.id, [this, fit, head, owner] {
      step(*head, owner, *fit);
      fit->is_stepping = false;
      notice(fit->id);
    });
  } catch (const std::exception& error) {
    if (!may_step) return;
    fit->is_stepping = false;
    meet_fault(error, *fit);
  }
}

void FitDriver::step(const v1::Fit& head, const User& owner, Followed& fit) {
  const auto confirm = [&] {
    if (fit.is_unwanted) throw ServiceError(kAbandoned, "the step is not needed");
  };
  try {
    confirm();
    switch (step_fit(head, owner, fit.reruns < kMostReruns, confirm, data_, store_, options_)) {
      case StepResult::kAdvanced:
        fit.retries = fit.reruns = 0;
        break;
      case StepResult::kLostRunsQueued:
        fit.next_try = after_pause(fit.reruns++);
        break;
      case StepResult::kRunsStayLost:
        throw ServiceError(kOverLimit,
                           "its runs keep filling the disk; delete old jobs, or ask the server's admin for room");
    }
    fit.waits_for_room = false;
    scheduler_.notice_new_job();
  } catch (const std::exception& error) {
    if (!fit.is_unwanted) meet_fault(error, fit);
  }
}

void FitDriver::meet_fault(const std::exception& error, Followed& fit) {
  fit.next_try = Clock::now() + kRetryInterval;
  const auto* refusal = dynamic_cast<const ServiceError*>(&error);
  const bool lacks_room = refusal != nullptr ? refusal->kind == kDiskFull : is_out_of_room(error);
  try {
    if (lacks_room || !data_.room().has_room()) {
      if (!std::exchange(fit.waits_for_room, true))
        log_warning("a fit waits for room on the disk", {{"fit", fit.id}, {"error", error.what()}});
    } else if (may_pass(error) && fit.retries < kMostRetries) {
      fit.next_try = after_pause(fit.retries++);
      log_error("a fit will be tried again", {{"fit", fit.id}, {"error", error.what()}});
    } else {
      store_.fail_fit(fit.id, error.what());
      log_warning("fit failed", {{"fit", fit.id}, {"error", error.what()}});
    }
  } catch (const std::exception& second) {
    log_error("a fit will be tried again", {{"fit", fit.id}, {"error", second.what()}});
  }
}

}  // namespace ldpm
