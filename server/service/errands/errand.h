#pragma once

#include <filesystem>
#include <string>

#include "common/files.h"
#include "server/base/service_error.h"
#include "server/config/options.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

// The server's side of common/errands.h.
struct Errand {
  const char* flag;
  // For messages, such as "checking the job".
  const char* doing;
  // Its time limit, as a multiple of --check-seconds.
  double checks = 1;
};

// Someone else killed the worker, so another may succeed.
class ErrandInterrupted : public ServiceError {
 public:
  explicit ErrandInterrupted(const std::string& message) : ServiceError(kInternal, message) {}
};

// Has a worker answer the serialized `question` in the staging folder, and returns the file of the answer. The worker
// is killed at its limits of time and memory, or once `staging` is no longer wanted. Throws ServiceError.
std::filesystem::path run_errand(const Errand& errand, const std::string& question, const StagedJob& staging,
                                 const ServerOptions& options);

template <class Answer>
Answer ask_worker(const Errand& errand, const std::string& question, const StagedJob& staging,
                  const ServerOptions& options) {
  Answer answer;
  if (answer.ParseFromString(read_file(run_errand(errand, question, staging, options)))) return answer;
  throw ServiceError(kInternal, std::string(errand.doing) + " gave a damaged answer");
}

}  // namespace ldpm
