#include "server/service/feeds/watch.h"

#include <utility>

#include "server/service/jobs/jobs.h"

namespace ldpm {

Watch::Watch(Session session, const v1::WatchJobRequest& request, const JobFolder& folder, JobUpdates& updates)
    : session_(std::move(session)), id_(request.id()), updates_(updates), curve_(folder.curve(), request.first_row()) {}

void Watch::on_news(std::function<void()> wake) { subscription_ = updates_.subscribe(id_, std::move(wake)); }

FeedStep Watch::next(v1::JobEvent& event) {
  session_.confirm();
  if (ended_) return FeedStep::kEnd;
  // The job before the curve: if it has ended, the file is then known to be complete.
  v1::Job job = Jobs(session_).find(id_);
  const CurveReader::Batch batch = curve_.read();
  ended_ = job.has_end_time() && batch.empty();

  std::string job_bytes = job.SerializeAsString();
  // Only a watcher that joins late hears of the end before the last row.
  const bool held_back = job.has_end_time() && !sent_job_.empty();
  const bool is_due = std::exchange(repeats_job_, false) || job_bytes != sent_job_;
  if (ended_ || (is_due && !held_back)) {
    *event.mutable_job() = std::move(job);
    sent_job_ = std::move(job_bytes);
  } else if (batch.empty()) {
    return FeedStep::kNothingYet;
  }
  for (const std::string& name : batch.columns) event.add_columns(name);
  event.set_first_row(batch.first_row);
  for (const std::vector<double>& row : batch.rows) event.add_rows()->mutable_values()->Add(row.begin(), row.end());
  return FeedStep::kMessage;
}

}  // namespace ldpm
