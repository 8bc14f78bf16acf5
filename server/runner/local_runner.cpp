#include "server/runner/local_runner.h"

#include <sys/file.h>

#include <chrono>
#include <csignal>
#include <fstream>

#include "common/files.h"
#include "common/text.h"
#include "server/base/machine.h"
#include "server/runner/process.h"

namespace ldpm {
namespace {

bool is_locked(const fs::path& lock_file) {
  if (!fs::exists(lock_file)) return false;
  const std::optional<File> lock = try_lock(lock_file);
  // Closing would not release it if another thread were starting a process, which shares our files for a moment.
  if (lock) ::flock(lock->descriptor(), LOCK_UN);
  return !lock;
}

// `process` is a folder in /proc, which may vanish or be closed to us.
bool holds_lock(const fs::path& process, const fs::path& lock_file) {
  std::error_code error;
  for (fs::directory_iterator open(process / "fd", error), end; open != end; open.increment(error)) {
    if (fs::read_symlink(open->path(), error) != lock_file) continue;
    std::ifstream facts(process / "fdinfo" / open->path().filename());
    for (std::string line; std::getline(facts, line);) {
      if (line.starts_with("lock:")) return true;
    }
  }
  return false;
}

// The kernel kills for lack of memory with a plain SIGKILL; only its count of such kills tells the two apart.
class MemoryKillWatch {
 public:
  // Forgets the kills that the worker has long outlived.
  void note_alive() {
    if (std::chrono::steady_clock::now() < next_reading_) return;
    older_ = std::exchange(newer_, out_of_memory_kills());
    next_reading_ = std::chrono::steady_clock::now() + std::chrono::seconds(10);
  }
  Ending::Cause cause() const {
    return out_of_memory_kills() > older_ ? Ending::Cause::kOutOfMemory : Ending::Cause::kUnknown;
  }

 private:
  std::uint64_t older_ = out_of_memory_kills();
  std::uint64_t newer_ = older_;
  std::chrono::steady_clock::time_point next_reading_;
};

class ChildRun : public Run {
 public:
  ChildRun(std::vector<std::string> command, const JobFolder& folder, std::uint64_t max_bytes)
      : process_(std::move(command), folder.log(), folder.log()) {
    process_.limit_memory(max_bytes);
  }

  std::optional<Ending> ending() override {
    if (!process_.has_ended()) {
      memory_kills_.note_alive();
      return std::nullopt;
    }
    if (process_.exited_with(JobFolder::kDiskFullExitCode)) return Ending{process_.ending(), Ending::Cause::kDiskFull};
    return Ending{process_.ending(), process_.killed_by(SIGKILL) ? memory_kills_.cause() : Ending::Cause::kUnknown};
  }
  void interrupt() override { process_.send(SIGTERM); }
  void kill() override { process_.send(SIGKILL); }

 private:
  MemoryKillWatch memory_kills_;
  Process process_;
};

// Known only by its lock: a stored process id could by now belong to another program.
class AdoptedRun : public Run {
 public:
  explicit AdoptedRun(const JobFolder& folder) : lock_file_(fs::canonical(folder.lock())) {}

  std::optional<Ending> ending() override {
    if (!is_locked(lock_file_)) return Ending{"stopped unexpectedly", memory_kills_.cause()};
    memory_kills_.note_alive();
    return std::nullopt;
  }
  void interrupt() override { send(SIGTERM); }
  void kill() override { send(SIGKILL); }

 private:
  void send(int signal_number) const {
    for (const auto& process : fs::directory_iterator("/proc")) {
      const std::optional<double> pid = parse_number(process.path().filename().string());
      if (pid && holds_lock(process.path(), lock_file_)) ::kill(static_cast<pid_t>(*pid), signal_number);
    }
  }

  fs::path lock_file_;
  MemoryKillWatch memory_kills_;
};

}  // namespace

std::unique_ptr<Run> LocalRunner::start(const JobFolder& folder, const Allowance& allowance) {
  // Generous, since it counts what is mapped and never touched, such as most of each thread's stack.
  const std::uint64_t max_bytes =
      4 * allowance.estimated_bytes + ((2048 + 32 * std::uint64_t{allowance.threads}) << 20);
  return std::make_unique<ChildRun>(worker_.words_for(folder, allowance.threads), folder, max_bytes);
}

std::unique_ptr<Run> LocalRunner::adopt(const JobFolder& folder) {
  return is_locked(folder.lock()) ? std::make_unique<AdoptedRun>(folder) : nullptr;
}

}  // namespace ldpm
