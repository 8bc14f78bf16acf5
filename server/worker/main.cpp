#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "common/files.h"
#include "common/version.h"
#include "core/base/parallel.h"
#include "core/job/validate.h"
#include "server/worker/errand_table.h"
#include "server/worker/order.h"
#include "server/worker/status_file.h"

namespace ldpm {
namespace {

bool is_disk_full(const std::system_error& error) {
  return error.code().value() == ENOSPC || error.code().value() == EDQUOT || error.code().value() == EFBIG;
}

std::string out_of_memory(const std::string& advice) {
  rlimit limit{};
  const bool is_limited = ::getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return fmt::format("the job ran out of memory{}; {}",
                     is_limited ? fmt::format(" under a limit of {} MiB (ulimit -d)", limit.rlim_cur >> 20) : "",
                     advice);
}

int work(const JobFolder& folder, std::optional<double> checkpoint_seconds) {
  const std::optional<File> lock = try_lock(folder.lock());
  if (!lock) throw std::runtime_error("another worker is running " + folder.root.string());
  StatusFile status(folder.status());
  RunOutcome outcome;
  v1::WorkerStatus::Shortage shortage = v1::WorkerStatus::SHORTAGE_UNSPECIFIED;
  std::string advice = "use a smaller specimen";
  try {
    const v1::WorkOrder order = read_order(folder);
    advice = memory_advice(order.spec());
    outcome = run_job(order, folder, status, checkpoint_seconds);
  } catch (const std::bad_alloc&) {
    outcome.error = out_of_memory(advice);
    shortage = v1::WorkerStatus::SHORTAGE_MEMORY;
  } catch (const std::system_error& error) {
    outcome.error = (is_disk_full(error) ? "the disk is full: " : "") + std::string(error.what());
    if (is_disk_full(error)) shortage = v1::WorkerStatus::SHORTAGE_DISK;
  } catch (const std::exception& error) {
    outcome.error = error.what();
  }
  // A failed job never goes on, and the room is needed for its status and for other jobs.
  if (!outcome.error.empty()) folder.remove_checkpoints();
  status.finish(outcome, shortage);
  if (outcome.finished) folder.remove_checkpoints();
  return outcome.error.empty() ? 0 : 1;
}

}  // namespace
}  // namespace ldpm

int main(int argc, char** argv) {
  ldpm::JobFolder folder;
  const ldpm::WorkerErrand* errand = nullptr;
  std::size_t threads = 0;
  CLI::App app("Runs the job in a job folder. ldpm-server starts this program; users need not.", "ldpm-worker");
  app.set_version_flag("--version", ldpm::version());
  app.add_option("JOB_DIR", folder.root, "The job folder")->required()->check(CLI::ExistingDirectory);
  for (const ldpm::WorkerErrand& known : ldpm::worker_errands())
    app.add_flag_callback(
        known.flag, [&errand, &known] { errand = &known; }, known.help);
  app.add_option("--threads", threads, "The most threads to use");
  std::optional<double> checkpoint_seconds;
  app.add_option("--checkpoint-seconds", checkpoint_seconds, "The time between checkpoints; chosen if left out");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  spdlog::set_default_logger(spdlog::stderr_logger_st("worker"));
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like any full disk.
  ldpm::limit_threads(threads);
  try {
    return errand != nullptr ? ldpm::run_errand(*errand, folder) : ldpm::work(folder, checkpoint_seconds);
  } catch (const std::system_error& error) {
    spdlog::error("{}", error.what());
    return ldpm::is_disk_full(error) ? ldpm::JobFolder::kDiskFullExitCode : 1;
  } catch (const std::exception& error) {
    spdlog::error("{}", error.what());
    return 1;
  }
}
