#pragma once

#include <map>
#include <mutex>
#include <string>

#include "ldpm/v1/drawing.pb.h"
#include "server/base/service_error.h"
#include "server/config/options.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

// Checks jobs: the schema here, and the rest in a worker process, so that no input file can crash or hang the server.
class Validator {
 public:
  explicit Validator(const ServerOptions& options) : options_(options) {}

  // `upload` is complete, and holds the spec's files. It blocks for up to --check-seconds.
  v1::Validation check(const v1::JobSpec& spec, const StagedJob& upload);
  v1::Drawing draw(const v1::JobSpec& spec, const StagedJob& upload) const;

 private:
  const ServerOptions& options_;
  std::mutex mutex_;
  // Recent jobs that passed and have no files: serialized verdicts by serialized spec.
  std::map<std::string, std::string> verdicts_;
};

// The error for a job with problems. It holds as many of them as fit in an HTTP/2 trailer without their choices,
// each line after `place`.
ServiceError refusal(const v1::Validation& validation, const std::string& place);

}  // namespace ldpm
