#include "server/service/fits/fits.h"

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/errands.h"
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/service/errands/errand.h"
#include "server/service/fits/fit_files.h"
#include "server/service/fits/run_batch.h"
#include "server/service/library/concretes.h"
#include "server/service/paging.h"
#include "server/service/uploads/admission.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

constexpr Errand kPlan{errands::kPlanFit, "checking the fit"};

class FitWatch : public Feed<v1::Fit> {
 public:
  FitWatch(Session session, std::uint64_t id, JobUpdates& updates)
      : session_(std::move(session)), id_(id), updates_(updates) {}

  FeedStep next(v1::Fit& message) override {
    session_.confirm();
    if (has_ended_) return FeedStep::kEnd;
    v1::Fit fit = Fits(session_).get(id_);
    const std::string bytes = fit.SerializeAsString();
    if (std::exchange(sent_, bytes) == bytes) return FeedStep::kNothingYet;
    has_ended_ = fit.has_end_time() && fit.active_runs() == 0;
    message = std::move(fit);
    return FeedStep::kMessage;
  }

  void on_news(std::function<void()> wake) override {
    subscription_ = updates_.subscribe(FitDriver::topic_of(id_), std::move(wake));
  }

  void repeat_state() override { sent_.clear(); }

 private:
  Session session_;
  std::uint64_t id_;
  JobUpdates& updates_;
  JobUpdates::Subscription subscription_;
  std::string sent_;
  bool has_ended_ = false;
};

}  // namespace

v1::PlannedFit Fits::plan(const StagedJob& upload) const {
  const v1::JobHeader& header = upload.header();
  if (!header.has_fit()) throw ServiceError(kInvalid, "the header must hold a fit");
  backend_.data.room().require_room();
  v1::Validation verdict;
  for (const v1::Problem& problem : check_schema(header.fit())) *verdict.add_problems() = problem;
  if (!verdict.problems().empty()) throw refusal(verdict, "");
  auto planned = ask_worker<v1::PlannedFit>(kPlan, Concretes(session_).fill(header.fit()).SerializeAsString(), upload,
                                            backend_.options);
  v1::FitPlan& plan = *planned.mutable_plan();
  for (const v1::FitPlan::Test& test : plan.tests()) {
    if (const std::string why = misfit(test.estimate(), backend_.options); !why.empty())
      throw ServiceError(kOverLimit, why);
  }
  claim_disk(upload, plan);
  plan.set_threads(header.threads());
  plan.set_priority(header.priority());
  plan.set_time_limit_seconds(header.time_limit_seconds());
  return planned;
}

v1::Fit Fits::validate(const StagedJob& upload) const { return plan(upload).plan().start(); }

v1::Fit Fits::submit(const StagedJob& upload) const {
  const Submission submission = submission_of(upload.header(), caller(), backend_.options);
  if (const std::uint64_t earlier = backend_.store.fit_of(submission)) return get(earlier);
  v1::PlannedFit planned = plan(upload);
  v1::Fit submitted;
  submitted.set_owner(caller().name);
  *submitted.mutable_create_time() = current_time();
  *submitted.mutable_given() = upload.header().fit();
  // Each later report begins as a copy of the plan's start.
  planned.mutable_plan()->mutable_start()->MergeFrom(submitted);
  submitted.MergeFrom(planned.first_step().report());
  upload.sync();
  const RunBatch batch = prepare_runs(planned.plan(), planned.first_step(), upload, caller(), backend_.options);
  session_.confirm();
  const std::uint64_t id = backend_.store.add_fit(submission, planned.plan(), submitted, batch.jobs,
                                                  placing(batch.folders, upload, backend_.data));
  log_info("fit submitted", {{"fit", id}, {"user", caller().name}, {"name", submitted.name()}});
  backend_.scheduler.notice_new_job();
  backend_.fit_driver.notice(id);
  return get(id);
}

v1::Fit Fits::get(std::uint64_t id) const {
  std::optional<v1::Fit> fit = backend_.store.find_fit(id);
  if (!fit || !(reaches(fit->owner()) || is_shared(v1::Item::FIT, id)))
    throw ServiceError(kNotFound, fmt::format("there is no fit {}", id));
  if (fit->state() == v1::Fit::SUCCEEDED) *fit->mutable_material()->mutable_provenance() = provenance_of(*fit);
  return std::move(*fit);
}

v1::ListFitsResponse Fits::list(const v1::ListFitsRequest& request) const {
  const Page page(request);
  std::vector<v1::Fit> fits =
      backend_.store.list_fits(caller().admin ? "" : caller().name, page.before(), page.count_to_fetch());
  v1::ListFitsResponse answer;
  answer.set_next_page_token(page.trim(fits, [](const v1::Fit& fit) { return fit.id(); }));
  for (v1::Fit& fit : fits) *answer.add_fits() = std::move(fit);
  return answer;
}

std::unique_ptr<Feed<v1::Fit>> Fits::watch(std::uint64_t id) const {
  return std::make_unique<FitWatch>(session_, get(id).id(), backend_.scheduler.updates());
}

std::uint64_t Fits::first_run(std::uint64_t id) const {
  const std::vector<std::uint64_t> runs = backend_.store.runs_of_fit(get(id).id());
  if (runs.empty()) throw ServiceError(kNotFound, fmt::format("there is no fit {}", id));
  return runs.front();
}

v1::FitFiles Fits::files(std::uint64_t id) const {
  v1::FitFiles answer;
  for (const auto& [name, text] : fit_files(get(id))) (*answer.mutable_files())[name] = text;
  return answer;
}

v1::Fit Fits::cancel(std::uint64_t id) const {
  v1::Fit fit = get(id);
  require_owner(fit.owner(), fmt::format("fit {}", id));
  fit.set_state(v1::Fit::CANCELLED);
  *fit.mutable_end_time() = current_time();
  // First, so that no run is added after the others have been told to stop.
  if (backend_.store.update_fit(fit)) log_info("cancel requested", {{"fit", id}, {"user", caller().name}});
  backend_.scheduler.cancel_all(backend_.store.runs_of_fit(id));
  backend_.fit_driver.notice(id);
  return get(id);
}

v1::Fit Fits::remove(std::uint64_t id) const {
  v1::Fit fit = get(id);
  require_owner(fit.owner(), fmt::format("fit {}", id));
  if (!fit.has_end_time() || fit.active_runs() > 0)
    throw ServiceError(kWrongState, fmt::format("fit {} has not ended; cancel it first", id));
  backend_.housekeeper.delete_jobs(backend_.store.runs_of_fit(id));
  log_info("fit deleted", {{"fit", id}, {"user", caller().name}});
  return fit;
}

}  // namespace ldpm
