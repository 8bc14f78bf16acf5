#include "server/api/grpc_server.h"

#include <grpc/grpc.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <stdexcept>

#include "ldpm/v1/service.grpc.pb.h"
#include "server/api/calls.h"
#include "server/api/feed_reactor.h"
#include "server/api/upload_reactor.h"

namespace ldpm {
namespace {

using Context = grpc::CallbackServerContext;

constexpr int kKeepaliveMilliseconds = 60'000;
constexpr int kShortestClientPingMilliseconds = 5'000;

class JobHandlers : public v1::JobService::CallbackService {
 public:
  explicit JobHandlers(ldpm::Service& service) : service_(service) {}

  grpc::ServerReadReactor<v1::JobUpload>* SubmitJob(Context* context, v1::Job* job) override {
    return new UploadReactor(service_, *context,
                             [job](const Session& session, StagedJob& upload) { *job = session.submit(upload); });
  }

  grpc::ServerReadReactor<v1::JobUpload>* ValidateJob(Context* context, v1::Validation* verdict) override {
    return new UploadReactor(service_, *context, [verdict](const Session& session, StagedJob& upload) {
      *verdict = session.validate(upload);
    });
  }

  grpc::ServerUnaryReactor* GetJob(Context* context, const v1::GetJobRequest* request, v1::Job* job) override {
    return answer(*context, [&] { *job = sign_in(service_, *context).get(request->id()); });
  }

  grpc::ServerUnaryReactor* ListJobs(Context* context, const v1::ListJobsRequest* request,
                                     v1::ListJobsResponse* page) override {
    return answer(*context, [&] { *page = sign_in(service_, *context).list(*request); });
  }

  grpc::ServerUnaryReactor* CancelJob(Context* context, const v1::CancelJobRequest* request, v1::Job* job) override {
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    const grpc::Status status = status_of(*context, [&] {
      const Session session = sign_in(service_, *context);
      session.cancel(request->id(),
                     [=] { reactor->Finish(status_of(*context, [&] { *job = session.find(request->id()); })); });
    });
    if (!status.ok()) reactor->Finish(status);
    return reactor;
  }

  grpc::ServerWriteReactor<v1::JobEvent>* WatchJob(Context* context, const v1::WatchJobRequest* request) override {
    return FeedReactor<v1::JobEvent>::start(*context, [&] { return sign_in(service_, *context).watch(*request); });
  }

  grpc::ServerWriteReactor<v1::FileChunk>* DownloadResults(Context* context,
                                                           const v1::DownloadResultsRequest* request) override {
    return FeedReactor<v1::FileChunk>::start(*context, [&] { return sign_in(service_, *context).download(*request); });
  }

 private:
  template <class Work>
  static grpc::ServerUnaryReactor* answer(Context& context, const Work& work) {
    grpc::ServerUnaryReactor* reactor = context.DefaultReactor();
    reactor->Finish(status_of(context, work));
    return reactor;
  }

  ldpm::Service& service_;
};

bool is_local(const std::string& address) {
  return address.starts_with("unix:") || address.starts_with("127.") || address.starts_with("localhost:") ||
         address.starts_with("[::1]:");
}

}  // namespace

GrpcServer::GrpcServer(Service& service, const std::string& address)
    : handlers_(std::make_unique<JobHandlers>(service)), address_(address) {
  // Never undone: after a large download, gRPC's own shutdown would wait up to ten seconds for an idle poller.
  grpc_init();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &port);
  // By default two servers could share a port, each getting some of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // A watch can be silent for hours; pings find the peers that have gone.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMilliseconds);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, kShortestClientPingMilliseconds);
  builder.RegisterService(handlers_.get());
  server_ = builder.BuildAndStart();
  if (!server_) throw std::runtime_error("cannot listen on " + address + "; if it is in use, give another --listen");

  server_->GetHealthCheckService()->SetServingStatus(v1::JobService::service_full_name(), true);
  if (!address.starts_with("unix:")) address_ = address.substr(0, address.rfind(':') + 1) + std::to_string(port);
  if (!is_local(address)) log_warning("calls to " + address_ + " are not encrypted, and neither are their tokens");
}

GrpcServer::~GrpcServer() { server_->Shutdown(std::chrono::system_clock::now()); }

}  // namespace ldpm
