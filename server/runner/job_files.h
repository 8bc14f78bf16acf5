#pragma once

#include <filesystem>
#include <string>

#include "common/files.h"
#include "common/job_folder.h"
#include "ldpm/v1/folder.pb.h"
#include "ldpm/v1/service.pb.h"

// The server's side of a job folder.
namespace ldpm {

// For a job that runs as `spec`.
v1::WorkOrder order_for(const v1::JobSpec& spec);
// Blank if the file is lost, so that the job can still be looked at.
v1::WorkOrder read_order(const JobFolder& folder);

// Blank if the worker has written none, or a damaged one.
v1::WorkerStatus read_status(const JobFolder& folder);

// The last whole lines that fit.
v1::JobLog read_log(const std::filesystem::path& log, std::streamoff max_bytes);

// Copies the progress and the new warnings into `job`.
void apply_status(const v1::WorkerStatus& status, v1::Job& job);

// Says that a worker ended without an answer, and quotes the end of its log. `ending` follows "the worker".
std::string describe_crash(const std::string& ending, const std::filesystem::path& log);

}  // namespace ldpm
