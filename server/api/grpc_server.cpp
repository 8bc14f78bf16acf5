#include "server/api/grpc_server.h"

#include <grpc/grpc.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <stdexcept>

#include "common/grpc_log.h"
#include "ldpm/v1/document_service.grpc.pb.h"
#include "ldpm/v1/drawing_service.grpc.pb.h"
#include "ldpm/v1/fit_service.grpc.pb.h"
#include "ldpm/v1/job_files.grpc.pb.h"
#include "ldpm/v1/library.grpc.pb.h"
#include "ldpm/v1/service.grpc.pb.h"
#include "ldpm/v1/tables.grpc.pb.h"
#include "ldpm/v1/users.grpc.pb.h"
#include "server/api/body_reactor.h"
#include "server/api/calls.h"
#include "server/api/feed_reactor.h"
#include "server/api/socket_claim.h"
#include "server/api/upload_reactor.h"
#include "server/service/documents.h"
#include "server/service/feeds/feeds.h"
#include "server/service/fits/fits.h"
#include "server/service/job_file_reading.h"
#include "server/service/jobs/jobs.h"
#include "server/service/library/comparisons.h"
#include "server/service/library/concretes.h"
#include "server/service/library/shares.h"
#include "server/service/studies/studies.h"
#include "server/service/table_reading.h"
#include "server/service/users/users.h"

namespace ldpm {
namespace {

using Context = grpc::CallbackServerContext;
using Unary = grpc::ServerUnaryReactor*;
using Uploading = grpc::ServerReadReactor<v1::JobUpload>*;

constexpr int kKeepaliveMilliseconds = 60'000;
constexpr int kShortestClientPingMilliseconds = 5'000;

// Hands the calls of one gRPC service to the operations of a subject, such as Jobs.
template <class Api>
class Handlers : public Api::CallbackService {
 public:
  explicit Handlers(ldpm::Service& service) : service_(service) {}

 protected:
  // An operation takes the whole request, or only its id.
  template <class Subject, class Argument, class Request, class Reply>
  Unary call(Context* context, Reply (Subject::*operation)(Argument) const, const Request* request, Reply* reply,
             TaskPool* pool = nullptr) {
    const auto work = [=](const Session& session) {
      if constexpr (std::is_integral_v<Argument>) {
        return (Subject(session).*operation)(request->id());
      } else {
        return (Subject(session).*operation)(*request);
      }
    };
    return answer(service_, context, reply, work, pool);
  }

  template <class Operation, class Request, class Reply>
  Unary slowly(Context* context, Operation operation, const Request* request, Reply* reply) {
    return call(context, operation, request, reply, &service_.slow_tasks());
  }

  template <class Subject, class Reply>
  Uploading receive(Context* context, Reply (Subject::*operation)(const StagedJob&) const, Reply* reply) {
    return new UploadReactor(service_, *context, [=](const Session& session, StagedJob& upload) {
      *reply = (Subject(session).*operation)(upload);
    });
  }

  ldpm::Service& service_;
};

class JobHandlers : public Handlers<v1::JobService> {
 public:
  using Handlers::Handlers;

  Uploading SubmitJob(Context* context, v1::Job* job) override { return receive(context, &Jobs::submit, job); }

  Uploading ValidateJob(Context* context, v1::Validation* verdict) override {
    return receive(context, &Jobs::validate, verdict);
  }

  Uploading SubmitStudy(Context* context, v1::Study* study) override {
    return receive(context, &Studies::submit, study);
  }

  Unary GetJob(Context* context, const v1::GetJobRequest* request, v1::Job* reply) override {
    return call(context, &Jobs::get, request, reply);
  }

  Unary ListJobs(Context* context, const v1::ListJobsRequest* request, v1::ListJobsResponse* reply) override {
    return call(context, &Jobs::list, request, reply);
  }

  Unary GetJobLog(Context* context, const v1::GetJobLogRequest* request, v1::JobLog* reply) override {
    return call(context, &Jobs::log, request, reply);
  }

  Unary DeleteJob(Context* context, const v1::DeleteJobRequest* request, v1::Job* reply) override {
    return slowly(context, &Jobs::remove, request, reply);
  }

  Unary GetStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return call(context, &Studies::get, request, reply);
  }

  Unary ListStudies(Context* context, const v1::ListStudiesRequest* request, v1::ListStudiesResponse* reply) override {
    return call(context, &Studies::list, request, reply);
  }

  Unary GetStudyReport(Context* context, const v1::StudyRequest* request, v1::StudyReport* reply) override {
    return slowly(context, &Studies::report, request, reply);
  }

  Unary CancelStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return slowly(context, &Studies::cancel, request, reply);
  }

  Unary DeleteStudy(Context* context, const v1::StudyRequest* request, v1::Study* reply) override {
    return slowly(context, &Studies::remove, request, reply);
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
};

class DrawingHandlers : public Handlers<v1::DrawingService> {
 public:
  using Handlers::Handlers;

  Uploading DrawJob(Context* context, v1::Drawing* drawing) override { return receive(context, &Jobs::draw, drawing); }
};

class FitHandlers : public Handlers<v1::FitService> {
 public:
  using Handlers::Handlers;

  Uploading SubmitFit(Context* context, v1::Fit* fit) override { return receive(context, &Fits::submit, fit); }
  Uploading ValidateFit(Context* context, v1::Fit* fit) override { return receive(context, &Fits::validate, fit); }
  Unary GetFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return call(context, &Fits::get, request, reply);
  }
  Unary ListFits(Context* context, const v1::ListFitsRequest* request, v1::ListFitsResponse* reply) override {
    return call(context, &Fits::list, request, reply);
  }
  grpc::ServerWriteReactor<v1::Fit>* WatchFit(Context* context, const v1::FitRequest* request) override {
    return FeedReactor<v1::Fit>::start(service_, *context,
                                       [&] { return Fits(sign_in(service_, *context)).watch(request->id()); });
  }
  Unary GetFitFiles(Context* context, const v1::FitRequest* request, v1::FitFiles* reply) override {
    return slowly(context, &Fits::files, request, reply);
  }
  Unary CancelFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return slowly(context, &Fits::cancel, request, reply);
  }
  Unary DeleteFit(Context* context, const v1::FitRequest* request, v1::Fit* reply) override {
    return slowly(context, &Fits::remove, request, reply);
  }
};

class DocumentHandlers : public Handlers<v1::DocumentService> {
 public:
  using Handlers::Handlers;

  Unary GetDocument(Context* context, const v1::DocumentRequest* request, v1::Document* reply) override {
    return new BodyReactor(service_, *context, service_.check_tasks(), *request,
                           [=](const Session& session) { *reply = Documents(session).get(*request); });
  }
  Uploading WriteDocument(Context* context, v1::Document* reply) override {
    return receive(context, &Documents::write, reply);
  }
};

class LibraryHandlers : public Handlers<v1::LibraryService> {
 public:
  using Handlers::Handlers;

  Unary SaveConcrete(Context* context, const v1::SaveConcreteRequest* request, v1::Concrete* reply) override {
    return new BodyReactor(service_, *context, service_.check_tasks(), *request,
                           [=](const Session& session) { *reply = Concretes(session).save(*request); });
  }
  Unary GetConcrete(Context* context, const v1::ConcreteRequest* request, v1::Concrete* reply) override {
    return call(context, &Concretes::get, request, reply);
  }
  Unary ListConcretes(Context* context, const v1::ListAllRequest* request, v1::ConcreteList* reply) override {
    return slowly(context, &Concretes::list, request, reply);
  }
  Unary DeleteConcrete(Context* context, const v1::ConcreteRequest* request, v1::Concrete* reply) override {
    return slowly(context, &Concretes::remove, request, reply);
  }
  Unary SaveComparison(Context* context, const v1::SavedComparison* request, v1::SavedComparison* reply) override {
    return new BodyReactor(service_, *context, service_.slow_tasks(), *request,
                           [=](const Session& session) { *reply = Comparisons(session).save(*request); });
  }
  Unary GetComparison(Context* context, const v1::ComparisonRequest* request, v1::SavedComparison* reply) override {
    return call(context, &Comparisons::get, request, reply);
  }
  Unary ListComparisons(Context* context, const v1::ListAllRequest* request, v1::ComparisonList* reply) override {
    return slowly(context, &Comparisons::list, request, reply);
  }
  Unary DeleteComparison(Context* context, const v1::ComparisonRequest* request, v1::SavedComparison* reply) override {
    return slowly(context, &Comparisons::remove, request, reply);
  }
  Unary GetSharing(Context* context, const v1::Item* request, v1::Sharing* reply) override {
    return call(context, &Shares::get, request, reply);
  }
  Unary ChangeSharing(Context* context, const v1::SharingChange* request, v1::Sharing* reply) override {
    return new BodyReactor(service_, *context, service_.slow_tasks(), *request,
                           [=](const Session& session) { *reply = Shares(session).change(*request); });
  }
  Unary ListShared(Context* context, const v1::ListAllRequest* request, v1::ItemList* reply) override {
    return slowly(context, &Shares::list, request, reply);
  }
};

class UserHandlers : public Handlers<v1::UserService> {
 public:
  using Handlers::Handlers;

  Unary GetSelf(Context* context, const v1::GetSelfRequest*, v1::User* reply) override {
    return answer(service_, context, reply, [](const Session& session) { return Users(session).self(); });
  }

  Unary CreateUser(Context* context, const v1::CreateUserRequest* request, v1::Token* reply) override {
    return call(context, &Users::create, request, reply);
  }

  Unary ListUsers(Context* context, const v1::ListUsersRequest* request, v1::ListUsersResponse* reply) override {
    return call(context, &Users::list, request, reply);
  }

  Unary UpdateUser(Context* context, const v1::UpdateUserRequest* request, v1::User* reply) override {
    return call(context, &Users::update, request, reply);
  }

  Unary CreateToken(Context* context, const v1::CreateTokenRequest* request, v1::Token* reply) override {
    return call(context, &Users::create_token, request, reply);
  }

  Unary ListTokens(Context* context, const v1::ListTokensRequest* request, v1::ListTokensResponse* reply) override {
    return call(context, &Users::list_tokens, request, reply);
  }

  Unary RevokeToken(Context* context, const v1::RevokeTokenRequest* request, v1::Token* reply) override {
    return call(context, &Users::revoke_token, request, reply);
  }
};

class TableHandlers : public Handlers<v1::TableService> {
 public:
  using Handlers::Handlers;

  Unary ReadTable(Context* context, const v1::ReadTableRequest* request, v1::MeasuredTable* reply) override {
    return new BodyReactor(service_, *context, service_.check_tasks(), *request, [=](const Session& session) {
      *reply = Tables(session).read(*request, [=] { return context->IsCancelled(); });
    });
  }
};

class JobFileHandlers : public Handlers<v1::JobFileService> {
 public:
  using Handlers::Handlers;

  Unary ReadJobFile(Context* context, const v1::ReadJobFileRequest* request, v1::JobFileReading* reply) override {
    return new BodyReactor(service_, *context, service_.slow_tasks(), *request,
                           [=](const Session&) { *reply = read_job_file(*request); });
  }
};

std::shared_ptr<grpc::ServerCredentials> credentials(const std::optional<TlsIdentity>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificates});
  return grpc::SslServerCredentials(options);
}

// gRPC's own messages would break the format of our log.
void log_from_grpc(const std::string& message) { log_warning("grpc", {{"message", message}}); }

}  // namespace

GrpcServer::GrpcServer(Service& service, const std::string& address, const std::optional<TlsIdentity>& tls)
    : address_(address) {
  handlers_.push_back(std::make_unique<JobHandlers>(service));
  handlers_.push_back(std::make_unique<DrawingHandlers>(service));
  handlers_.push_back(std::make_unique<FitHandlers>(service));
  handlers_.push_back(std::make_unique<DocumentHandlers>(service));
  handlers_.push_back(std::make_unique<LibraryHandlers>(service));
  handlers_.push_back(std::make_unique<UserHandlers>(service));
  handlers_.push_back(std::make_unique<TableHandlers>(service));
  handlers_.push_back(std::make_unique<JobFileHandlers>(service));
  divert_grpc_log<log_from_grpc>();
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
                           v1::TableService::service_full_name(), v1::JobFileService::service_full_name(),
                           v1::DocumentService::service_full_name(), v1::LibraryService::service_full_name()}) {
    server_->GetHealthCheckService()->SetServingStatus(name, true);
  }
  if (!address.starts_with("unix:")) address_ = address.substr(0, address.rfind(':') + 1) + std::to_string(port);
}

GrpcServer::~GrpcServer() { server_->Shutdown(std::chrono::system_clock::now()); }

}  // namespace ldpm
