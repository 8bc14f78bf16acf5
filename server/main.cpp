#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <exception>
#include <stdexcept>

#include "server/api/grpc_server.h"
#include "server/data_folder.h"
#include "server/log.h"
#include "server/options.h"
#include "server/runner/local_runner.h"
#include "server/scheduler/scheduler.h"
#include "server/service/service.h"
#include "server/service/tokens.h"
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
  std::signal(SIGCHLD, SIG_DFL);  // If it were inherited as ignored, workers' exit codes would be lost.
  return signals;
}

void serve(const ServerOptions& options) {
  const sigset_t stop_signals = block_stop_signals();
  if (::access(options.worker.c_str(), X_OK) != 0) {
    throw std::runtime_error("cannot run " + options.worker.string() + "; give the path of ldpm-worker with --worker");
  }
  const DataFolder data(options.data);
  Store store(data.database());
  data.prepare();
  install_admin_token(data.admin_token(), store);

  LocalRunner runner(options.worker);
  Scheduler scheduler(data, store, runner, options.cores);
  Service service(data, store, scheduler, options);
  const GrpcServer grpc_server(service, options.listen);
  scheduler.start();
  std::printf("listening on %s\n", grpc_server.address().c_str());
  std::fflush(stdout);

  int received = 0;
  sigwait(&stop_signals, &received);
  log_info("stopping");
  scheduler.stop();
}

}  // namespace
}  // namespace ldpm

int main(int argc, char** argv) {
  try {
    ldpm::serve(ldpm::parse_server_options(argc, argv));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ldpm-server: %s\n", error.what());
    return 1;
  }
}
