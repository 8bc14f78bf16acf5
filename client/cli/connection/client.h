#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "client/cli/connection/connection.h"
#include "client/cli/display/result_folder.h"
#include "ldpm/v1/fit_service.grpc.pb.h"
#include "ldpm/v1/library.grpc.pb.h"
#include "ldpm/v1/service.grpc.pb.h"
#include "ldpm/v1/users.grpc.pb.h"
#include "spec/job_files/job_file.h"

namespace ldpm {

// The server's API as plain calls. They throw BadJob if the server finds problems in a job, std::runtime_error if it
// refuses for another reason, and Unreachable if it does not answer.
class Client {
 public:
  explicit Client(const Settings& settings, Patience patience = {}) : connection_(settings, patience) {}

  // `file` supplies the uploads. The header's request id makes it safe to try again.
  v1::Job submit(const v1::JobHeader& header, const JobFile& file);
  v1::Study submit_study(const v1::JobHeader& header, const JobFile& file);
  v1::Validation validate(const JobFile& file);
  // An SVG of the set-up; empty if the job is too faulty for one.
  std::string draw(const JobFile& file);

  v1::Job get(std::uint64_t id) { return connection_.ask_about(&Jobs::GetJob, id); }
  v1::Job cancel(std::uint64_t id) { return connection_.ask_about(&Jobs::CancelJob, id); }
  v1::Job remove(std::uint64_t id) { return connection_.ask_about(&Jobs::DeleteJob, id, Retry::kNever); }
  v1::JobLog log(std::uint64_t id) { return connection_.ask_about(&Jobs::GetJobLog, id); }
  // Newest first. A `limit` of 0 means all.
  Page<v1::Job> list(const v1::ListJobsRequest& request, std::size_t limit = 0) {
    return connection_.collect<v1::Job>(&Jobs::ListJobs, &v1::ListJobsResponse::jobs, request, limit);
  }
  void download(std::uint64_t id, ResultFolder& folder);
  // Follows a job to its end and returns it. `on_event` sees every row once, even if the connection breaks.
  v1::Job watch(std::uint64_t id, const std::function<void(const v1::JobEvent&)>& on_event);

  v1::Study get_study(std::uint64_t id) { return connection_.ask_about(&Jobs::GetStudy, id); }
  v1::Study cancel_study(std::uint64_t id) { return connection_.ask_about(&Jobs::CancelStudy, id); }
  v1::Study remove_study(std::uint64_t id) { return connection_.ask_about(&Jobs::DeleteStudy, id, Retry::kNever); }
  v1::StudyReport report(std::uint64_t study_id) { return connection_.ask_about(&Jobs::GetStudyReport, study_id); }
  Page<v1::Study> list(const v1::ListStudiesRequest& request, std::size_t limit = 0) {
    return connection_.collect<v1::Study>(&Jobs::ListStudies, &v1::ListStudiesResponse::studies, request, limit);
  }

  v1::Fit submit_fit(const v1::JobHeader& header, const JobFile& file);
  v1::Fit validate_fit(const JobFile& file);
  v1::Fit get_fit(std::uint64_t id) { return connection_.ask_about(&Fits::GetFit, id); }
  v1::Fit cancel_fit(std::uint64_t id) { return connection_.ask_about(&Fits::CancelFit, id); }
  v1::Fit remove_fit(std::uint64_t id) { return connection_.ask_about(&Fits::DeleteFit, id, Retry::kNever); }
  v1::FitFiles fit_files(std::uint64_t id) { return connection_.ask_about(&Fits::GetFitFiles, id); }
  Page<v1::Fit> list(const v1::ListFitsRequest& request, std::size_t limit = 0) {
    return connection_.collect<v1::Fit>(&Fits::ListFits, &v1::ListFitsResponse::fits, request, limit);
  }
  // Follows a fit to its end and returns it.
  v1::Fit watch_fit(std::uint64_t id, const std::function<void(const v1::Fit&)>& on_change);

  std::string document(const v1::DocumentRequest& request);
  // Of results on this machine. `files` has their paths by name.
  std::string document(const v1::DocumentRequest& request, const std::map<std::string, std::filesystem::path>& files);

  using Library = v1::LibraryService::Stub;
  template <class Request, class Reply>
  Reply library(Connection::Method<Library, Request, Reply> method, const Request& request = {}) {
    return connection_.ask(method, request, Connection::Retry::kNever);
  }

  v1::ServerLoad load() { return connection_.ask(&Jobs::GetServerLoad); }
  v1::User self() { return connection_.ask(&v1::UserService::Stub::GetSelf); }

 private:
  using Fits = v1::FitService::Stub;
  using Jobs = v1::JobService::Stub;
  using Retry = Connection::Retry;

  Connection connection_;
};

}  // namespace ldpm
