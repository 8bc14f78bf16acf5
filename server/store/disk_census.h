#pragma once

#include <thread>

#include "server/store/data_folder.h"

namespace ldpm {

// Enters the stored jobs in the data folder's ledger, as a server starts. If that takes more than a moment, it goes on
// in the background, and the users' limits are too lenient meanwhile.
std::jthread start_disk_census(const DataFolder& data);

}  // namespace ldpm
