#include "server/service/documents.h"

#include <fmt/chrono.h>

#include <algorithm>

#include "common/errands.h"
#include "common/results/figures.h"
#include "server/service/errands/errand.h"
#include "server/service/fits/fits.h"
#include "server/service/jobs/jobs.h"
#include "server/service/studies/studies.h"

namespace ldpm {
namespace {

std::string origin_of(std::string_view prefix, const auto& subject) {
  return fmt::format("{}{}, submitted by {} on {:%Y-%m-%d}", prefix, subject.id(), subject.owner(),
                     fmt::gmtime(static_cast<std::time_t>(subject.create_time().seconds())));
}

// The job with the median peak, of all the runs or else of the first point that has any; 0 if none has succeeded.
std::uint64_t typical_job(const v1::StudyReport& report) {
  const auto has_jobs = [](const v1::StudyReport::Point& point) { return !point.members().empty(); };
  const auto first = std::ranges::find_if(report.points(), has_jobs);
  if (first == report.points().end()) return 0;
  const v1::StudyReport::Point& point = report.has_overall() ? report.overall() : *first;
  const auto peaks = std::ranges::find(point.figures(), Figure("peak_load_N")->name, &v1::StudyReport::Figure::key);
  if (peaks == point.figures().end()) return point.members(0).job_id();
  std::vector<std::pair<double, std::uint64_t>> ranked;
  ranked.reserve(point.members_size());
  for (int i = 0; i < point.members_size(); ++i) ranked.emplace_back(peaks->values(i), point.members(i).job_id());
  std::ranges::sort(ranked);
  return ranked[ranked.size() / 2].second;
}

}  // namespace

void Documents::describe_job(std::uint64_t id, v1::DocumentOrder& order) const {
  const v1::Job job = Jobs(session_).find(id);
  const bool is_picture = order.request().format() != v1::DocumentRequest::FORMAT_UNSPECIFIED;
  if (!job.has_end_time() && !is_picture)
    throw ServiceError(kWrongState, fmt::format("job {} has not ended, so it has no report yet", id));
  order.set_origin(origin_of("Job ", job));
  order.set_job_id(id);
  order.set_job_folder(backend_.data.job(id).root);
  *order.mutable_warnings() = job.warnings();
  order.mutable_request()->set_failure(job.state() == v1::Job::CANCELLED ? "it was cancelled" : job.error());
}

void Documents::describe_study(std::uint64_t id, v1::DocumentOrder& order) const {
  const v1::StudyReport& report = *order.mutable_study() = Studies(session_).report(id);
  order.set_origin(origin_of(report.has_prediction() ? "Prediction s" : "Study s", report.study()));
  order.set_job_id(typical_job(report));
  if (order.job_id() == 0)
    throw ServiceError(kWrongState, fmt::format("no job of study {} has succeeded, so it has no report", id));
  order.set_job_folder(backend_.data.job(order.job_id()).root);
}

void Documents::describe_fit(std::uint64_t id, v1::DocumentOrder& order) const {
  const Fits fits(session_);
  const v1::Fit& fit = *order.mutable_fit() = fits.get(id);
  if (!fit.has_end_time())
    throw ServiceError(kWrongState, fmt::format("fit {} has not ended, so it has no report yet", id));
  order.set_origin(origin_of("Fit f", fit));
  order.set_fit_svg(fits.files(id).files().at("fit.svg"));
  if (const std::vector<std::uint64_t> runs = backend_.store.runs_of_fit(id); !runs.empty())
    order.set_job_folder(backend_.data.job(runs.front()).root);
}

v1::Document Documents::get(const v1::DocumentRequest& request) const {
  if (request.subject_case() == v1::DocumentRequest::SUBJECT_NOT_SET)
    throw ServiceError(kInvalid, "the request must name a job, a study or a fit");
  if (!request.has_job_id() && request.format() != v1::DocumentRequest::FORMAT_UNSPECIFIED)
    throw ServiceError(kInvalid, "a picture of cracks is of one job; give its id");
  v1::DocumentOrder order;
  *order.mutable_request() = request;
  if (request.has_job_id()) describe_job(request.job_id(), order);
  if (request.has_study_id()) describe_study(request.study_id(), order);
  if (request.has_fit_id()) describe_fit(request.fit_id(), order);
  backend_.data.room().require_room();
  return ask(order, StagedJob(backend_.data, 0, [&] { session_.confirm(); }));
}

v1::Document Documents::write(const StagedJob& upload) const {
  v1::DocumentOrder order;
  *order.mutable_request() = upload.header().document();
  return ask(order, upload);
}

v1::Document Documents::ask(const v1::DocumentOrder& order, const StagedJob& staging) const {
  constexpr Errand kWrite{errands::kWriteDocument, "writing the document"};
  constexpr std::uintmax_t kMostBytes = 60 << 20;
  const fs::path answer = run_errand(kWrite, order.SerializeAsString(), staging, backend_.options);
  if (fs::file_size(answer) > kMostBytes)
    throw ServiceError(kOverLimit, "the document is larger than the limit of 60 MiB");
  v1::Document document;
  document.set_content(read_file(answer));
  return document;
}

}  // namespace ldpm
