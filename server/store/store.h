#pragma once

#include <SQLiteCpp/Database.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ldpm/v1/library.pb.h"
#include "ldpm/v1/service.pb.h"
#include "server/store/records.h"

namespace ldpm {

// The database of users, jobs, studies, fits, concretes and comparisons. Any thread may call it, and a change is on
// disk when its call returns. A change that would break one of its rules throws ServiceError.
class Store {
 public:
  using NewJob = std::pair<v1::Job, QueueEntry>;
  // Is given the new jobs' ids. They exist only if it does not throw.
  using PlaceFiles = std::function<void(std::span<const std::uint64_t>)>;

  explicit Store(const std::filesystem::path& file);
  ~Store();

  // Unless the hash is known, it replaces the token that was last set this way and reinstates the user "admin".
  void set_admin_token(const std::string& hash);
  // Empty if the token is unknown or revoked, or its user disabled.
  std::optional<User> user_with_token(const std::string& hash);
  std::optional<User> find_user(const std::string& name);
  std::vector<User> list_users(std::uint64_t after, unsigned count);
  // Both return the id of the new token.
  std::uint64_t add_user(const User& user, const std::string& token_hash);
  std::uint64_t add_token(const User& user, const std::string& hash, const std::string& label);
  std::optional<TokenRecord> find_token(std::uint64_t id);
  std::vector<TokenRecord> list_tokens(const User& user, std::uint64_t after, unsigned count);
  // These two leave at least one admin who can sign in.
  void update_user(const User& user);
  void revoke_token(std::uint64_t id);
  // A session cookie that was signed out is remembered until it `expires`, in Unix time.
  void sign_out(const std::string& cookie_id, std::int64_t expires);
  bool is_signed_out(const std::string& cookie_id);

  // The id of what an earlier submission with this request_id made, or 0.
  std::uint64_t job_of(const Submission& submission);
  std::uint64_t study_of(const Submission& submission);
  // Both return the new id, or that of such an earlier submission. `jobs` are in the order of the study's members.
  std::uint64_t add_job(const Submission& submission, const NewJob& job, const PlaceFiles& place_files);
  std::uint64_t add_study(const Submission& submission, v1::Study study, std::span<const NewJob> jobs,
                          const PlaceFiles& place_files);

  std::optional<v1::Job> find_job(std::uint64_t id);
  std::optional<v1::Study> find_study(std::uint64_t id);
  // Newest first, starting below the id `before`. An empty `owner` is everyone.
  std::vector<v1::Job> list_jobs(const v1::ListJobsRequest& filter, std::uint64_t before, unsigned count);
  std::vector<v1::Study> list_studies(const std::string& owner, const std::string& name, std::uint64_t before,
                                      unsigned count);

  // As for studies. A fit is stored with its first runs, so it always has some.
  std::uint64_t fit_of(const Submission& submission);
  std::uint64_t add_fit(const Submission& submission, const v1::FitPlan& plan, v1::Fit fit,
                        std::span<const NewJob> runs, const PlaceFiles& place_files);
  // Adds the runs too. It does nothing, and returns false, if the fit has ended.
  bool update_fit(const v1::Fit& fit, std::span<const NewJob> runs = {}, const PlaceFiles& place_files = {});
  // Neither changes a fit that has ended. The first works even if the fit's record is damaged.
  void fail_fit(std::uint64_t id, const std::string& error);
  void queue_runs_again(std::uint64_t fit_id, std::span<const std::uint64_t> runs);
  enum class Detail { kHead, kAll };
  std::optional<v1::Fit> find_fit(std::uint64_t id, Detail detail = Detail::kAll);
  v1::FitPlan plan_of_fit(std::uint64_t id);
  std::vector<v1::Fit> list_fits(const std::string& owner, std::uint64_t before, unsigned count);
  // Those that have not ended, or whose runs have not stopped.
  std::vector<std::uint64_t> fits_at_work();
  // Oldest first.
  std::vector<std::uint64_t> runs_of_fit(std::uint64_t id);

  // Returns it with its id and version. One that equals the newest version adds none.
  v1::Concrete add_concrete(const User& owner, v1::Concrete concrete);
  // The newest, if `version` is 0.
  std::optional<v1::Concrete> find_concrete(std::uint64_t id, unsigned version, Detail detail);
  // The newest versions of those that the user may read, by name. An empty `name` is any.
  std::vector<v1::Concrete> list_concretes(const User& reader, const std::string& name);
  void delete_concrete(std::uint64_t id);

  // One that has an id replaces that one. Returns the id.
  std::uint64_t save_comparison(const User& owner, const v1::SavedComparison& comparison);
  std::optional<v1::SavedComparison> find_comparison(std::uint64_t id);
  std::vector<v1::SavedComparison> list_comparisons(const User& reader);
  void delete_comparison(std::uint64_t id);

  // By itself, or as a part of a comparison.
  bool is_shared_with(std::int64_t reader, v1::Item::Kind kind, std::uint64_t id);
  // Only its readers and `everyone` are filled.
  v1::Sharing sharing_of(const v1::Item& item);
  void change_sharing(const v1::SharingChange& change);
  // Newest first. They may be the reader's own.
  std::vector<std::uint64_t> shared_ids(std::int64_t reader, v1::Item::Kind kind, unsigned count);

  void update_job(const v1::Job& job, const QueueEntry& entry);
  // Ends those that are queued, and marks those that are running.
  void cancel_jobs(std::span<const std::uint64_t> ids);
  // The first `count` of each user, by priority and then age.
  std::vector<QueueEntry> queued_jobs(unsigned count);
  std::vector<QueueEntry> running_jobs();
  // `state` is a v1::Job::State.
  std::uint64_t count_jobs(int state);

  std::vector<std::uint64_t> jobs_ended_before(std::int64_t unix_time, unsigned count);
  // A study or a fit goes with its last job. The folders are left for purge_folders.
  void delete_jobs(std::span<const std::uint64_t> ids);
  // Calls `remove` for each deleted job whose folder may still be there.
  void purge_folders(const std::function<void(std::uint64_t)>& remove);

 private:
  // Readers have a connection of their own, so that they never wait for a commit to reach the disk.
  std::mutex write_mutex_;
  std::unique_ptr<SQLite::Database> writer_;
  std::mutex read_mutex_;
  std::unique_ptr<SQLite::Database> reader_;
};

}  // namespace ldpm
