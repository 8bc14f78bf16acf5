#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "client/cli/messages.h"
#include "client/cli/settings.h"

namespace ldpm {

class JobFile;
class ResultFolder;

class Unreachable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The job service as plain calls. They throw BadJob if the server finds problems in a job, std::runtime_error if it
// refuses for another reason, and Unreachable if it does not answer.
class Client {
 public:
  explicit Client(const Settings& settings);
  ~Client();

  v1::Job submit(const JobFile& job, unsigned threads);
  v1::Validation validate(const JobFile& job);
  v1::Job get(std::uint64_t id);
  v1::Job cancel(std::uint64_t id);
  // Newest first.
  std::vector<v1::Job> list();
  void download(std::uint64_t id, ResultFolder& folder);

  // Follows a job to its end and returns it. `on_event` sees every row once, even if the connection breaks and comes
  // back within `patience`.
  v1::Job watch(std::uint64_t id, const std::function<void(const v1::JobEvent&)>& on_event,
                std::chrono::seconds patience = std::chrono::minutes(2));

 private:
  struct Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace ldpm
