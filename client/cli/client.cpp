#include "client/cli/client.h"

#include <fmt/format.h>
#include <grpcpp/create_channel.h>

#include <fstream>
#include <thread>

#include "client/cli/reports.h"
#include "client/cli/result_folder.h"
#include "ldpm/v1/service.grpc.pb.h"
#include "spec/job_file.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kChunkBytes = 1 << 20;
constexpr auto kQueryTimeout = 30s;
constexpr auto kRetryPause = 200ms;

// Stops early if the server has hung up; the call's status then says why.
void send_job(const JobFile& job, unsigned threads, grpc::ClientWriter<v1::JobUpload>& writer) {
  v1::JobUpload part;
  *part.mutable_header()->mutable_spec() = job.spec();
  part.mutable_header()->set_threads(threads);
  if (!writer.Write(part)) return;
  std::string buffer(kChunkBytes, '\0');
  for (const auto& [name, path] : job.uploads().files()) {
    std::ifstream file(path, std::ios::binary);
    do {
      file.read(buffer.data(), kChunkBytes);
      if (!file && !file.eof()) throw std::runtime_error("cannot read " + path.string());
      part.mutable_chunk()->set_name(name);
      part.mutable_chunk()->set_data(buffer.data(), file.gcount());
      if (!writer.Write(part)) return;
    } while (file.peek() != EOF);
  }
  writer.WritesDone();
}

void refuse_problems(const JobFile& job, const v1::Validation& validation) {
  std::vector<std::string> lines;
  for (const v1::Problem& problem : validation.problems()) lines.push_back(job.locate(problem));
  if (!lines.empty()) throw BadJob(lines);
}

}  // namespace

struct Client::Connection {
  Settings settings;
  std::unique_ptr<v1::JobService::Stub> stub;

  std::unique_ptr<grpc::ClientContext> call() const {
    auto context = std::make_unique<grpc::ClientContext>();
    if (!settings.token.empty()) context->AddMetadata("authorization", "Bearer " + settings.token);
    return context;
  }

  std::unique_ptr<grpc::ClientContext> query() const {
    auto context = call();
    context->set_deadline(std::chrono::system_clock::now() + kQueryTimeout);
    return context;
  }

  void check(const grpc::Status& status) const {
    switch (status.error_code()) {
      case grpc::OK:
        return;
      case grpc::UNAVAILABLE:
      case grpc::DEADLINE_EXCEEDED:
        throw Unreachable(fmt::format("cannot reach the server at {}; check the address and that it is running ({})",
                                      settings.server, status.error_message()));
      case grpc::UNAUTHENTICATED:
        throw std::runtime_error(fmt::format("the server at {} {}; set LDPM_TOKEN, or token in {}", settings.server,
                                             settings.token.empty() ? "needs a token" : "refused the token",
                                             config_path().string()));
      default:
        throw std::runtime_error(status.error_message().empty()
                                     ? fmt::format("the server refused with gRPC status {}", +status.error_code())
                                     : status.error_message());
    }
  }
};

Client::Client(const Settings& settings) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // A web proxy would see the token, and cannot reach a lab's server.
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 6 * 60 * 1000);  // Servers refuse pings less than five minutes apart.
  const auto channel = grpc::CreateCustomChannel(settings.server, grpc::InsecureChannelCredentials(), arguments);
  connection_ = std::make_unique<Connection>(Connection{settings, v1::JobService::NewStub(channel)});
}

Client::~Client() = default;

v1::Job Client::submit(const JobFile& job, unsigned threads) {
  const auto context = connection_->call();
  v1::Job queued;
  const auto writer = connection_->stub->SubmitJob(context.get(), &queued);
  send_job(job, threads, *writer);
  const grpc::Status status = writer->Finish();
  const auto& trailers = context->GetServerTrailingMetadata();
  if (const auto found = trailers.find("ldpm-validation-bin"); !status.ok() && found != trailers.end()) {
    v1::Validation validation;
    if (validation.ParseFromArray(found->second.data(), static_cast<int>(found->second.size()))) {
      refuse_problems(job, validation);
    }
  }
  connection_->check(status);
  return queued;
}

v1::Validation Client::validate(const JobFile& job) {
  const auto context = connection_->call();
  v1::Validation validation;
  const auto writer = connection_->stub->ValidateJob(context.get(), &validation);
  send_job(job, 0, *writer);
  connection_->check(writer->Finish());
  refuse_problems(job, validation);
  return validation;
}

v1::Job Client::get(std::uint64_t id) {
  v1::GetJobRequest request;
  request.set_id(id);
  v1::Job job;
  connection_->check(connection_->stub->GetJob(connection_->query().get(), request, &job));
  return job;
}

v1::Job Client::cancel(std::uint64_t id) {
  v1::CancelJobRequest request;
  request.set_id(id);
  v1::Job job;
  connection_->check(connection_->stub->CancelJob(connection_->query().get(), request, &job));
  return job;
}

std::vector<v1::Job> Client::list() {
  std::vector<v1::Job> jobs;
  v1::ListJobsRequest request;
  do {
    v1::ListJobsResponse page;
    connection_->check(connection_->stub->ListJobs(connection_->query().get(), request, &page));
    jobs.insert(jobs.end(), page.jobs().begin(), page.jobs().end());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return jobs;
}

void Client::download(std::uint64_t id, ResultFolder& folder) {
  v1::DownloadResultsRequest request;
  request.set_id(id);
  const auto context = connection_->call();
  const auto reader = connection_->stub->DownloadResults(context.get(), request);
  for (v1::FileChunk chunk; reader->Read(&chunk);) folder.append(chunk.name(), chunk.data());
  connection_->check(reader->Finish());
  folder.finish();
}

v1::Job Client::watch(std::uint64_t id, const std::function<void(const v1::JobEvent&)>& on_event,
                      std::chrono::seconds patience) {
  v1::WatchJobRequest request;
  request.set_id(id);
  v1::Job job;
  // A server that has never answered is not waited for.
  auto give_up = std::chrono::steady_clock::now();
  for (;; std::this_thread::sleep_for(kRetryPause)) {
    const auto context = connection_->call();
    const auto reader = connection_->stub->WatchJob(context.get(), request);
    bool answered = false;
    for (v1::JobEvent event; reader->Read(&event); answered = true) {
      if (event.has_job()) job = event.job();
      request.set_first_row(request.first_row() + event.rows_size());
      on_event(event);
    }
    const grpc::Status status = reader->Finish();
    if (status.ok() && has_ended(job)) return job;
    if (answered) give_up = std::chrono::steady_clock::now() + patience;
    const bool broke =
        status.ok() || status.error_code() == grpc::UNAVAILABLE || status.error_code() == grpc::CANCELLED;
    if (!broke) connection_->check(status);
    if (std::chrono::steady_clock::now() >= give_up) connection_->check({grpc::UNAVAILABLE, status.error_message()});
  }
}

}  // namespace ldpm
