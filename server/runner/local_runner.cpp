#include "server/runner/local_runner.h"

#include <sys/file.h>

#include <csignal>
#include <fstream>

#include "common/files.h"
#include "common/text.h"
#include "server/runner/process.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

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

class ChildRun : public Run {
 public:
  ChildRun(const fs::path& worker, const JobFolder& folder, unsigned threads)
      : process_({worker, folder.root, "--threads", std::to_string(threads)}, folder.log(), folder.log()) {}

  std::optional<std::string> ending() override {
    return process_.has_ended() ? std::optional(process_.ending()) : std::nullopt;
  }
  void interrupt() override { process_.send(SIGTERM); }
  void kill() override { process_.send(SIGKILL); }

 private:
  Process process_;
};

// Known only by its lock: a stored process id could by now belong to another program.
class AdoptedRun : public Run {
 public:
  explicit AdoptedRun(const JobFolder& folder) : lock_file_(fs::canonical(folder.lock())) {}

  std::optional<std::string> ending() override {
    if (is_locked(lock_file_)) return std::nullopt;
    return "stopped unexpectedly";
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
};

}  // namespace

std::unique_ptr<Run> LocalRunner::start(const JobFolder& folder, unsigned threads) {
  return std::make_unique<ChildRun>(worker_, folder, threads);
}

std::unique_ptr<Run> LocalRunner::adopt(const JobFolder& folder) {
  return is_locked(folder.lock()) ? std::make_unique<AdoptedRun>(folder) : nullptr;
}

}  // namespace ldpm
