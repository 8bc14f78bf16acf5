#include <optional>

#include "client/cli/client.h"
#include "client/cli/commands.h"
#include "client/cli/interrupt.h"
#include "client/cli/private_server.h"
#include "client/cli/progress_view.h"
#include "client/cli/reports.h"
#include "client/cli/result_folder.h"
#include "ldpm/v1/service.pb.h"
#include "spec/job_file.h"

namespace ldpm {
namespace {

// The configured server or else a private one, which `private_server` then owns.
Settings find_server(std::optional<PrivateServer>& private_server) {
  const Settings settings = load_settings();
  return settings.server.empty() ? private_server.emplace().settings() : settings;
}

v1::Job watch_until_interrupted(Client& client, std::uint64_t id, bool is_private) {
  const OnInterrupt cancel([&] {
    try {
      client.cancel(id);
    } catch (const std::exception& error) {
      print_line(stderr, std::string("ldpm: cannot cancel the job: ") + error.what());
    }
  });
  ProgressView view;
  const auto show = [&](const v1::JobEvent& event) { view.show(event); };
  // Nobody restarts a private server.
  return is_private ? client.watch(id, show, std::chrono::seconds(0)) : client.watch(id, show);
}

}  // namespace

ExitCode run_command(const Arguments& arguments) {
  const JobFile file(arguments.job_file, arguments.overrides);
  ResultFolder folder(arguments.out, arguments.job_file);
  std::optional<PrivateServer> private_server;
  Client client(find_server(private_server));

  const std::uint64_t id = client.submit(file, arguments.threads).id();
  v1::Job job;
  try {
    job = watch_until_interrupted(client, id, private_server.has_value());
    print_outcome(job);
    client.download(id, folder);
  } catch (const Unreachable&) {
    if (!private_server) throw;
    print_line(stderr, "ldpm: the private server has died; keeping the results so far");
    private_server->salvage(id, folder);
  }
  folder.remove_stale_snapshots();
  print_results(folder);
  return job.state() == v1::Job::SUCCEEDED ? kExitSuccess : kExitFailure;
}

ExitCode mesh_command(const Arguments& arguments) {
  Arguments mesh_only = arguments;
  mesh_only.overrides.emplace_back("output.mesh_only=true");
  return run_command(mesh_only);
}

ExitCode check_command(const Arguments& arguments) {
  const JobFile file(arguments.job_file, arguments.overrides);
  std::optional<PrivateServer> private_server;
  print_estimate(arguments.job_file, Client(find_server(private_server)).validate(file));
  return kExitSuccess;
}

ExitCode submit_command(const Arguments& arguments) {
  const JobFile file(arguments.job_file, arguments.overrides);
  const v1::Job job = Client(required_settings()).submit(file, arguments.threads);
  print_warnings(job);
  print_line(stdout, std::to_string(job.id()));
  return kExitSuccess;
}

}  // namespace ldpm
