#pragma once

#include <string>

#include "common/job_folder.h"

// A job folder that a worker writes to on another machine. Like NFS, its file system may remember for a while that a
// name did not exist, or what a file held.
namespace ldpm {

// It follows from the folder's place, so it keeps the jobs of two servers apart, and is the same in every version.
std::string batch_job_name(const JobFolder& folder);

// The script runs its arguments.
void write_batch_script(const JobFolder& folder);

// Has the file system look again for the files that are read while a job runs.
void refresh_live_files(const JobFolder& folder);
// The same for all results. False if a file that is there cannot be opened yet.
bool refresh_all_files(const JobFolder& folder);

// These are of the last batch script that was written.
bool has_started(const JobFolder& folder);
bool has_outcome(const JobFolder& folder);
// From its start to the worker's last sign of life.
double seconds_between_signs_of_life(const JobFolder& folder);

// Where Slurm polls a job's memory, it reports the kill only in the job's log.
bool log_reports_memory_kill(const JobFolder& folder);

}  // namespace ldpm
