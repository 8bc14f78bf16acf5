#include "server/api/grpc_server.h"

#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <stdexcept>

#include "ldpm/v1/drawing_service.grpc.pb.h"
#include "ldpm/v1/fit_service.grpc.pb.h"
#include "ldpm/v1/job_files.grpc.pb.h"
#include "ldpm/v1/service.grpc.pb.h"
#include "ldpm/v1/tables.grpc.pb.h"
#include "ldpm/v1/users.grpc.pb.h"
#include "server/api/body_reactor.h"
#include "server/api/calls.h"
#include "server/api/feed_reactor.h"
#include "server/api/socket_claim.h"
#include "server/api/upload_reactor.h"
#include "server/service/feeds/feeds.h"
#include "server/service/fits/fits.h"
#include "server/service/job_file_reading.h"
#include "server/service/jobs/jobs.h"
#include "server/service/studies/studies.h"
#include "server/service/table_reading.h"
#include "server/service/users/users.h"

namespace ldpm {
namespace {

using Context = grpc::CallbackServerContext;
using Unary = grpc::ServerUnaryReactor*;

constexpr int kKeepaliveMilliseconds = 60'000;
constexpr int kShortestClientPingMilliseconds = 5'000;

class JobHandlers : public v1::JobService::CallbackService {
 public:
  explicit JobHandlers(ldpm::Service& service) : service_(service) {}

  grpc::ServerReadReactor<v1::JobUpload>* SubmitJob(Context* context, v1::Job* job) override {
    return new UploadReactor(service_, *context,
                             [job](const Session& session, StagedJob& upload) { *job = Jobs(session).submit(upload); });
  }

  grpc::ServerReadReactor<v1::JobUpload>* ValidateJob(Context* context, v1::Validation* verdict) override {
    return new UploadReactor(service_, *context, [verdict](const Session& session, StagedJob& upload) {
      *verdict = Jobs(session).validate(upload);
    });
  }

  grpc::ServerReadReactor<v1::JobUpload>* SubmitStudy(Context* context, v1::Study* study) override {
    return new UploadReactor(service_, *context, [study](const Session& session, StagedJob& upload) {
      *study = Studies(session).submit(upload);
    });
  }

  Unary GetJob(Context* context, const v1::GetJobRequest* request, v1::Job* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Jobs(session).get(request->id()); });
  }

  Unary ListJobs(Context* context, const v1::ListJobsRequest* request, v1::ListJobsResponse* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Jobs(session).list(*request); });
  }

  Unary GetJobLog(Context* context, const v1::GetJobLogRequest* request, v1::JobLog* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Jobs(session).log(request->id()); });
  }

  Unary DeleteJob(Context* context, const v1::DeleteJobRequest* request, v1::Job* reply) override {
    return answer(
        service_, context, reply, [=](const Session& session) { return Jobs(session).remove(request->id()); },
        &service_.slow_tasks());
  }

  Unary GetStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return answer(service_, context, reply,
                  [=](const Session& session) { return Studies(session).get(request->id()); });
  }

  Unary ListStudies(Context* context, const v1::ListStudiesRequest* request, v1::ListStudiesResponse* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Studies(session).list(*request); });
  }

  Unary GetStudyReport(Context* context, const v1::StudyRequest* request, v1::StudyReport* reply) override {
    return answer(
        service_, context, reply, [=](const Session& session) { return Studies(session).report(request->id()); },
        &service_.slow_tasks());
  }

  Unary CancelStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return answer(
        service_, context, reply, [=](const Session& session) { return Studies(session).cancel(request->id()); },
        &service_.slow_tasks());
  }

  Unary DeleteStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return answer(
        service_, context, reply, [=](const Session& session) { return Studies(session).remove(request->id()); },
        &service_.slow_tasks());
  }

  Unary GetServerLoad(Context* context, const v1::GetServerLoadRequest*, v1::ServerLoad* reply) override {
    return answer(service_, context, reply, [](const Session& session) { return Jobs(session).load(); });
  }

  Unary CancelJob(Context* context, const v1::CancelJobRequest* request, v1::Job* job) override {
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    const grpc::Status status = status_of(*context, [&] {
      const Session session = sign_in(service_, *context);
      Jobs(session).cancel(request->id(), [=] {
        reactor->Finish(status_of(*context, [&] { *job = Jobs(session).find(request->id()); }));
      });
    });
    if (!status.ok()) reactor->Finish(status);
    return reactor;
  }

  grpc::ServerWriteReactor<v1::JobEvent>* WatchJob(Context* context, const v1::WatchJobRequest* request) override {
    return FeedReactor<v1::JobEvent>::start(service_, *context,
                                            [&] { return Feeds(sign_in(service_, *context)).watch(*request); });
  }

  grpc::ServerWriteReactor<v1::FileChunk>* DownloadResults(Context* context,
                                                           const v1::DownloadResultsRequest* request) override {
    return FeedReactor<v1::FileChunk>::start(service_, *context,
                                             [&] { return Feeds(sign_in(service_, *context)).download(*request); });
  }

 private:
  ldpm::Service& service_;
};

class DrawingHandlers : public v1::DrawingService::CallbackService {
 public:
  explicit DrawingHandlers(ldpm::Service& service) : service_(service) {}

  grpc::ServerReadReactor<v1::JobUpload>* DrawJob(Context* context, v1::Drawing* drawing) override {
    return new UploadReactor(service_, *context, [drawing](const Session& session, StagedJob& upload) {
      *drawing = Jobs(session).draw(upload);
    });
  }

 private:
  ldpm::Service& service_;
};

class FitHandlers : public v1::FitService::CallbackService {
 public:
  explicit FitHandlers(ldpm::Service& service) : service_(service) {}

  grpc::ServerReadReactor<v1::JobUpload>* SubmitFit(Context* context, v1::Fit* fit) override {
    return new UploadReactor(service_, *context,
                             [fit](const Session& session, StagedJob& upload) { *fit = Fits(session).submit(upload); });
  }
  grpc::ServerReadReactor<v1::JobUpload>* ValidateFit(Context* context, v1::Fit* fit) override {
    return new UploadReactor(service_, *context, [fit](const Session& session, StagedJob& upload) {
      *fit = Fits(session).validate(upload);
    });
  }
  Unary GetFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Fits(session).get(request->id()); });
  }
  Unary ListFits(Context* context, const v1::ListFitsRequest* request, v1::ListFitsResponse* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Fits(session).list(*request); });
  }
  grpc::ServerWriteReactor<v1::Fit>* WatchFit(Context* context, const v1::FitRequest* request) override {
    return FeedReactor<v1::Fit>::start(service_, *context,
                                       [&] { return Fits(sign_in(service_, *context)).watch(request->id()); });
  }
  Unary GetFitFiles(Context* context, const v1::FitRequest* request, v1::FitFiles* reply) override {
    return slowly(context, &Fits::files, request->id(), reply);
  }
  Unary CancelFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return slowly(context, &Fits::cancel, request->id(), reply);
  }
  Unary DeleteFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return slowly(context, &Fits::remove, request->id(), reply);
  }

 private:
  template <class Reply>
  Unary slowly(Context* context, Reply (Fits::*operation)(std::uint64_t) const, std::uint64_t id, Reply* reply) {
    return answer(
        service_, context, reply, [=](const Session& session) { return (Fits(session).*operation)(id); },
        &service_.slow_tasks());
  }

  ldpm::Service& service_;
};

class UserHandlers : public v1::UserService::CallbackService {
 public:
  explicit UserHandlers(ldpm::Service& service) : service_(service) {}

  Unary GetSelf(Context* context, const v1::GetSelfRequest*, v1::User* reply) override {
    return answer(service_, context, reply, [](const Session& session) { return Users(session).self(); });
  }

  Unary CreateUser(Context* context, const v1::CreateUserRequest* request, v1::Token* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Users(session).create(*request); });
  }

  Unary ListUsers(Context* context, const v1::ListUsersRequest* request, v1::ListUsersResponse* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Users(session).list(*request); });
  }

  Unary UpdateUser(Context* context, const v1::UpdateUserRequest* request, v1::User* reply) override {
    return answer(service_, context, reply, [=](const Session& session) { return Users(session).update(*request); });
  }

  Unary CreateToken(Context* context, const v1::CreateTokenRequest* request, v1::Token* reply) override {
    return answer(service_, context, reply,
                  [=](const Session& session) { return Users(session).create_token(*request); });
  }

  Unary ListTokens(Context* context, const v1::ListTokensRequest* request, v1::ListTokensResponse* reply) override {
    return answer(service_, context, reply,
                  [=](const Session& session) { return Users(session).list_tokens(*request); });
  }

  Unary RevokeToken(Context* context, const v1::RevokeTokenRequest* request, v1::Token* reply) override {
    return answer(service_, context, reply,
                  [=](const Session& session) { return Users(session).revoke_token(request->id()); });
  }

 private:
  ldpm::Service& service_;
};

class TableHandlers : public v1::TableService::CallbackService {
 public:
  explicit TableHandlers(ldpm::Service& service) : service_(service) {}

  Unary ReadTable(Context* context, const v1::ReadTableRequest* request, v1::MeasuredTable* reply) override {
    return new BodyReactor(service_, *context, service_.check_tasks(), *request, [=](const Session& session) {
      *reply = Tables(session).read(*request, [=] { return context->IsCancelled(); });
    });
  }

 private:
  ldpm::Service& service_;
};

class JobFileHandlers : public v1::JobFileService::CallbackService {
 public:
  explicit JobFileHandlers(ldpm::Service& service) : service_(service) {}

  Unary ReadJobFile(Context* context, const v1::ReadJobFileRequest* request, v1::JobFileReading* reply) override {
    return new BodyReactor(service_, *context, service_.slow_tasks(), *request,
                           [=](const Session&) { *reply = read_job_file(*request); });
  }

 private:
  ldpm::Service& service_;
};

std::shared_ptr<grpc::ServerCredentials> credentials(const std::optional<TlsIdentity>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificates});
  return grpc::SslServerCredentials(options);
}

// gRPC's own messages would break the format of our log.
void log_from_grpc(gpr_log_func_args* entry) { log_warning("grpc", {{"message", entry->message}}); }

}  // namespace

GrpcServer::GrpcServer(Service& service, const std::string& address, const std::optional<TlsIdentity>& tls)
    : address_(address) {
  handlers_.push_back(std::make_unique<JobHandlers>(service));
  handlers_.push_back(std::make_unique<DrawingHandlers>(service));
  handlers_.push_back(std::make_unique<FitHandlers>(service));
  handlers_.push_back(std::make_unique<UserHandlers>(service));
  handlers_.push_back(std::make_unique<TableHandlers>(service));
  handlers_.push_back(std::make_unique<JobFileHandlers>(service));
  gpr_set_log_function(log_from_grpc);
  // Never undone: after a large download, gRPC's own shutdown would wait up to ten seconds for an idle poller.
  grpc_init();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort(address, credentials(tls), &port);
  // By default two servers could share a port, each getting some of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // A watch can be silent for hours; pings find the peers that have gone.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMilliseconds);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, kShortestClientPingMilliseconds);
  for (const auto& handlers : handlers_) builder.RegisterService(handlers.get());
  const std::optional<File> turn = claim_socket(address);
  server_ = builder.BuildAndStart();
  if (!server_) throw std::runtime_error("cannot listen on " + address + "; if it is in use, give another --listen");

  for (const char* name : {v1::JobService::service_full_name(), v1::DrawingService::service_full_name(),
                           v1::FitService::service_full_name(), v1::UserService::service_full_name(),
                           v1::TableService::service_full_name(), v1::JobFileService::service_full_name()}) {
    server_->GetHealthCheckService()->SetServingStatus(name, true);
  }
  if (!address.starts_with("unix:")) address_ = address.substr(0, address.rfind(':') + 1) + std::to_string(port);
}

GrpcServer::~GrpcServer() { server_->Shutdown(std::chrono::system_clock::now()); }

}  // namespace ldpm
