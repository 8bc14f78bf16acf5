#include <deque>

#include "common/safe_text.h"
#include "report/files/study_files.h"
#include "server/gateway/http/zip_writer.h"
#include "server/gateway/routes/route.h"
#include "server/service/documents.h"
#include "server/service/feeds/feeds.h"
#include "server/service/studies/studies.h"

// The routes to what a user hands over: reports, pictures, and a study's tables.
namespace ldpm {
namespace {

Response document_named(const std::string& name, const Call& call, const v1::DocumentRequest& request) {
  Response response = attachment(name);
  response.body = Documents(call.session).get(request).content();
  return response;
}

Handler report_of(const char* subject, void (v1::DocumentRequest::*set_id)(std::uint64_t)) {
  return checked([=](const Call& call) {
    v1::DocumentRequest request;
    (request.*set_id)(call.number());
    return document_named(fmt::format("report-{}-{}.html", subject, call.number()), call, request);
  });
}

Handler cracks_as(const char* suffix, v1::DocumentRequest::Format format) {
  return checked([=](const Call& call) {
    call.query.allow_only({"snapshot", "face"});
    v1::DocumentRequest request;
    request.set_job_id(call.number());
    request.set_format(format);
    request.set_snapshot(printable(call.query.text("snapshot")));
    request.set_face(printable(call.query.text("face")));
    return document_named(fmt::format("cracks-{}.{}", call.number(), suffix), call, request);
  });
}

Response study_file(const Call& call) {
  const std::map<std::string, std::string> files = study_files(Studies(call.session).report(call.number()));
  if (!files.contains(call.name))
    throw HttpError(404, "the study has no such file; its tables are results.csv, jobs.csv and curves.csv");
  Response response = attachment(call.name);
  response.body = files.at(call.name);
  return response;
}

// The study's own files, and then each job's, as `ldpm get` lays them out.
class StudyArchive : public Feed<std::string> {
 public:
  StudyArchive(const Session& session, const v1::StudyReport& report)
      : feeds_(session), folder_(fmt::format("study-{}/", report.study().id())), own_files_(study_files(report)) {
    std::uint64_t bytes = 0;
    for (const v1::Study::Point& point : report.study().points()) {
      for (const v1::Study::Member& member : point.members()) {
        jobs_.push_back(member.job_id());
        for (const auto& [name, size] : feeds_.file_sizes(member.job_id())) bytes += size;
      }
    }
    zip_ = std::make_unique<ZipWriter>(bytes);
  }

  FeedStep next(std::string& bytes) override {
    for (const auto& [name, text] : std::exchange(own_files_, {})) bytes += zip_->add(folder_ + name, text);
    for (; !jobs_.empty(); jobs_.pop_front(), download_.reset()) {
      v1::DownloadResultsRequest request;
      request.set_id(jobs_.front());
      if (!download_) download_ = feeds_.download(request);
      v1::FileChunk chunk;
      if (download_->next(chunk) != FeedStep::kMessage) continue;
      bytes += zip_->add(folder_ + job_folder_name(jobs_.front()) + "/" + chunk.name(), chunk.data());
      return FeedStep::kMessage;
    }
    bytes += zip_->finish();
    return FeedStep::kEnd;
  }

 private:
  Feeds feeds_;
  std::string folder_;
  std::map<std::string, std::string> own_files_;
  std::deque<std::uint64_t> jobs_;
  std::unique_ptr<ZipWriter> zip_;
  std::unique_ptr<Feed<v1::FileChunk>> download_;
};

Response study_archive(const Call& call) {
  Response response = attachment(fmt::format("study-{}.zip", call.number()));
  response.content_type = "application/zip";
  response.stream = std::make_shared<StudyArchive>(call.session, Studies(call.session).report(call.number()));
  return response;
}

}  // namespace

std::vector<Route> document_routes() {
  return {
      {"GET", "/api/jobs/ID/report.html", report_of("job", &v1::DocumentRequest::set_job_id)},
      {"GET", "/api/studies/ID/report.html", report_of("study", &v1::DocumentRequest::set_study_id)},
      {"GET", "/api/fits/ID/report.html", report_of("fit", &v1::DocumentRequest::set_fit_id)},
      {"GET", "/api/jobs/ID/cracks.png", cracks_as("png", v1::DocumentRequest::CRACKS_PNG)},
      {"GET", "/api/jobs/ID/cracks.svg", cracks_as("svg", v1::DocumentRequest::CRACKS_SVG)},
      {"GET", "/api/studies/ID/files/NAME", slow(study_file)},
      {"GET", "/api/studies/ID/archive", slow(study_archive)},
  };
}

}  // namespace ldpm
