#pragma once

#include <string>
#include <vector>

#include "server/config/options.h"
#include "server/service/uploads/staged_job.h"
#include "server/store/store.h"

// The steps from an upload to the queue, for a job alone or in a study. Refusals are thrown as ServiceError.
namespace ldpm {

Submission submission_of(const v1::JobHeader& header, const User& user, const ServerOptions& options);

// Why the job can never run here; empty if it can.
std::string misfit(const v1::Estimate& estimate, const ServerOptions& options);

// `place` starts the message of a refusal.
Store::NewJob accept(const v1::Validation& validation, const v1::JobHeader& header, const User& user,
                     const ServerOptions& options, const std::string& place = "");

// Refuses unless the user has disk for `count` such jobs, beside those that the upload has been allowed already.
void claim_disk(const StagedJob& upload, const v1::Estimate& estimate, std::size_t count = 1,
                const std::string& place = "");
// The same for all the runs of a fit.
void claim_disk(const StagedJob& upload, const v1::FitPlan& plan);

// Moves `folders` into the data folder once the store has given their ids.
Store::PlaceFiles placing(const std::vector<JobFolder>& folders, const StagedJob& upload, const DataFolder& data);

}  // namespace ldpm
