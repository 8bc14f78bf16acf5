#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <stdexcept>

#include "common/installation.h"
#include "server/api/grpc_server.h"
#include "server/base/log.h"
#include "server/base/machine.h"
#include "server/config/options.h"
#include "server/gateway/gateway.h"
#include "server/gateway/listener/http_server.h"
#include "server/runner/local_runner.h"
#include "server/runner/slurm_runner.h"
#include "server/scheduler/scheduler.h"
#include "server/service/service.h"
#include "server/service/tokens.h"
#include "server/store/backup.h"
#include "server/store/data_folder.h"
#include "server/store/store.h"

namespace ldpm {
namespace {

// Must run before any thread starts, so that every thread inherits the mask.
sigset_t block_stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // If it were inherited as ignored, workers' exit codes would be lost.
  return signals;
}

// Every client holds a socket, and the usual limit of 1,024 is soon reached.
void allow_many_open_files() {
  rlimit limit{};
  ::getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

// A threaded BLAS starts a thread and a buffer of 128 MiB for each CPU as it is loaded, before a worker can tell it not
// to. On a large machine that passes the worker's memory limit. Workers inherit these; set them before any thread
// starts.
void keep_workers_libraries_serial() {
  for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "BLIS_NUM_THREADS", "MKL_NUM_THREADS"}) {
    ::setenv(name, "1", 1);
  }
}

std::unique_ptr<Runner> runner_for(const ServerOptions& options) {
  const WorkerCommand worker{options.worker, options.checkpoint_seconds};
  if (options.runner == "slurm") return std::make_unique<SlurmRunner>(worker, options.slurm_options);
  return std::make_unique<LocalRunner>(worker);
}

void serve(const ServerOptions& options) {
  const sigset_t stop_signals = block_stop_signals();
  allow_many_open_files();
  keep_workers_libraries_serial();
  if (::access(options.worker.c_str(), X_OK) != 0) {
    throw std::runtime_error("cannot run " + options.worker.string() + "; give the path of ldpm-worker with --worker");
  }
  std::optional<TlsIdentity> tls;
  if (!options.tls_key.empty()) tls = read_tls_identity(options.tls_certificate, options.tls_key);
  const DataFolder data(options.data);
  Store store = data.room().with_reserve([&] { return Store(data.database()); });
  data.prepare();
  install_admin_token(data.admin_token(), store);

  const std::unique_ptr<Runner> runner = runner_for(options);
  Scheduler scheduler(data, store, *runner, options);
  Service service(data, store, scheduler, options);
  const GrpcServer grpc_server(service, options.listen, tls);
  std::optional<Gateway> gateway;
  std::optional<HttpServer> http_server;
  if (!options.http.empty()) {
    gateway.emplace(service, share_folder(), options.data / "cookie.key", tls.has_value());
    http_server.emplace(*gateway, options.http, tls);
  }
  const bool is_local = is_local_address(options.listen) && (!http_server || is_local_address(options.http));
  if (!tls && !is_local) log_warning("calls are not encrypted, and neither are their tokens");
  log_info("started",
           {{"address", grpc_server.address()}, {"cores", options.cores}, {"memory_mib", options.memory_mib}});
  scheduler.start();
  std::printf("listening on %s\n", grpc_server.address().c_str());
  if (http_server) std::printf("web on %s\n", http_server->url().c_str());
  std::fflush(stdout);

  int received = 0;
  sigwait(&stop_signals, &received);
  log_info("stopping");
  scheduler.stop();
}

void run(const ServerOptions& options) {
  if (options.log_format == "json") log_as_json();
  switch (options.command) {
    case ServerOptions::Command::kServe:
      return serve(options);
    case ServerOptions::Command::kBackUp:
      return back_up(options.data, options.backup);
    case ServerOptions::Command::kRestore:
      return restore(options.backup, options.data);
  }
}

}  // namespace
}  // namespace ldpm

int main(int argc, char** argv) {
  try {
    ldpm::run(ldpm::parse_server_options(argc, argv));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ldpm-server: %s\n", error.what());
    return 1;
  }
}
