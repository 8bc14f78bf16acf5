#pragma once

#include <cstdint>
#include <vector>

#include "client/cli/connection/client.h"
#include "client/cli/connection/private_server.h"
#include "spec/job_files/selector.h"

// Finds the server, and what a selector stands for on it.
namespace ldpm {

// A client of the configured server or else of a private one, which `private_server` then owns.
Client find_server(const Settings& flags, Patience patience, std::optional<PrivateServer>& private_server);

// In rising order. A range skips the ids that the caller cannot see; one that matches nothing is an error.
std::vector<std::uint64_t> select_jobs(Client& client, const Selector& selector);

enum class SharedName { kTakeNewest, kRefuse };

// A name means the caller's own study, or else any that they can see.
std::uint64_t select_study(Client& client, const Selector& selector, SharedName shared = SharedName::kTakeNewest);

// Empty unless the selector is such as "f3", and no study has that name.
std::optional<std::uint64_t> select_fit(Client& client, const Selector& selector);

}  // namespace ldpm
