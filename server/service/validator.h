#pragma once

#include <filesystem>

#include "server/messages.h"
#include "server/service/service_error.h"
#include "server/service/staged_job.h"

namespace ldpm {

// Checks a complete upload: the schema here, and the rest in a worker process, so that no input file can crash or hang
// the server. It blocks for up to `max_seconds`.
v1::Validation validate_upload(const StagedJob& upload, const std::filesystem::path& worker, double max_seconds);

// The error for a job with problems. It holds as many of them as fit in an HTTP/2 trailer.
ServiceError refusal(const v1::Validation& validation);

}  // namespace ldpm
