#pragma once

#include "ldpm/v1/job_files.pb.h"

namespace ldpm {

// Slow. It opens no file, so any caller who has signed in may use it. What is wrong with the text is in the answer.
v1::JobFileReading read_job_file(const v1::ReadJobFileRequest& request);

}  // namespace ldpm
