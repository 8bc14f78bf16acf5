#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ldpm/v1/study.pb.h"

namespace ldpm {

struct SucceededJob {
  std::filesystem::path results;
  std::vector<std::string> warnings;
};

// `find_job` gives nothing for a job that has not succeeded. A job whose summary cannot be read, as when it has just
// been deleted, is left out too.
v1::StudyReport build_study_report(const v1::Study& study,
                                   const std::function<std::optional<SucceededJob>(std::uint64_t id)>& find_job);

}  // namespace ldpm
