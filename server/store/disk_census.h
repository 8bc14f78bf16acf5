#pragma once

#include <thread>

#include "server/store/data_folder.h"

namespace ldpm {

// Enters the stored jobs in the data folder's ledger, as a server starts. If that takes more than a moment, it goes on
// in the background, and the users' limits are too lenient meanwhile.
class DiskCensus {
 public:
  explicit DiskCensus(const DataFolder& data);

 private:
  std::jthread thread_;
};

}  // namespace ldpm
