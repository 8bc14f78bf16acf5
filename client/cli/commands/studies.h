#pragma once

#include <cstdint>

#include "client/cli/commands/commands.h"
#include "client/cli/connection/client.h"

// A study, handled as one thing.
namespace ldpm {

enum class Display { kShow, kHide };

// Returns once all its jobs have ended.
v1::Study follow_study(Client& client, std::uint64_t id, Display display);

// Says which jobs did not succeed, and why.
ExitCode conclude_study(Client& client, const v1::Study& study);

// Into the folder "job-ID" under `parent`.
void fetch_into_subfolder(Client& client, std::uint64_t job_id, const ResultFolder& parent);

// Downloads every job, writes the tables and plots, and prints the figures.
void fetch_study(Client& client, std::uint64_t id, ResultFolder& folder);

}  // namespace ldpm
