#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>

namespace ldpm {

namespace v1 {
class Study;
class StudyReport;
}  // namespace v1

// `results_of` gives the results folder of a job that has succeeded. A job whose summary cannot be read, as when it has
// just been deleted, is left out.
v1::StudyReport build_study_report(
    const v1::Study& study,
    const std::function<std::optional<std::filesystem::path>(std::uint64_t job_id)>& results_of);

}  // namespace ldpm
