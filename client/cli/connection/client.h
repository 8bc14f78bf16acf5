#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "client/cli/connection/settings.h"
#include "client/cli/display/messages.h"

namespace ldpm {

class Connection;
class JobFile;
class ResultFolder;

class Unreachable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// How long to go on trying while the server does not answer.
struct Patience {
  std::chrono::seconds at_first{0};
  std::chrono::seconds later{0};  // once it has answered
};

inline constexpr Patience kRideOutRestart{std::chrono::seconds(5), std::chrono::minutes(2)};

template <class Item>
struct Page {
  std::vector<Item> items;
  std::string next_token;  // Empty if there are no more.
};

// The server's API as plain calls. They throw BadJob if the server finds problems in a job, std::runtime_error if it
// refuses for another reason, and Unreachable if it does not answer.
class Client {
 public:
  explicit Client(const Settings& settings, Patience patience = {});
  ~Client();

  // `file` supplies the uploads. The header's request id makes it safe to try again.
  v1::Job submit(const v1::JobHeader& header, const JobFile& file);
  v1::Study submit_study(const v1::JobHeader& header, const JobFile& file);
  v1::Validation validate(const JobFile& file);
  // An SVG of the set-up; empty if the job is too faulty for one.
  std::string draw(const JobFile& file);

  v1::Job get(std::uint64_t id);
  v1::Job cancel(std::uint64_t id);
  v1::Job remove(std::uint64_t id);
  v1::JobLog log(std::uint64_t id);
  // Newest first. A `limit` of 0 means all.
  Page<v1::Job> list(const v1::ListJobsRequest& request, std::size_t limit = 0);
  void download(std::uint64_t id, ResultFolder& folder);
  // Follows a job to its end and returns it. `on_event` sees every row once, even if the connection breaks.
  v1::Job watch(std::uint64_t id, const std::function<void(const v1::JobEvent&)>& on_event);

  v1::Study get_study(std::uint64_t id);
  v1::Study cancel_study(std::uint64_t id);
  v1::Study remove_study(std::uint64_t id);
  v1::StudyReport report(std::uint64_t study_id);
  Page<v1::Study> list(const v1::ListStudiesRequest& request, std::size_t limit = 0);

  v1::Fit submit_fit(const v1::JobHeader& header, const JobFile& file);
  v1::Fit validate_fit(const JobFile& file);
  v1::Fit get_fit(std::uint64_t id);
  v1::Fit cancel_fit(std::uint64_t id);
  v1::Fit remove_fit(std::uint64_t id);
  v1::FitFiles fit_files(std::uint64_t id);
  Page<v1::Fit> list(const v1::ListFitsRequest& request, std::size_t limit = 0);
  // Follows a fit to its end and returns it.
  v1::Fit watch_fit(std::uint64_t id, const std::function<void(const v1::Fit&)>& on_change);

  v1::ServerLoad load();
  v1::User self();
  v1::Token create_user(const v1::CreateUserRequest& request);
  v1::User update_user(const v1::UpdateUserRequest& request);
  std::vector<v1::User> users();
  // An empty `user` is the caller.
  v1::Token create_token(const std::string& user, const std::string& label);
  std::vector<v1::Token> tokens(const std::string& user);
  v1::Token revoke_token(std::uint64_t id);

 private:
  std::unique_ptr<Connection> connection_;
};

}  // namespace ldpm
