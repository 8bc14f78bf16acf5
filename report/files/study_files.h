#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "ldpm/v1/study.pb.h"

namespace ldpm {

std::string job_folder_name(std::uint64_t job_id);  // "job-12"

// "test.pressure=10, mix.max_size=8"; empty without a sweep.
std::string point_label(const v1::StudyReport& report, int point);

// Of a point's jobs, those that have such a figure and never passed their peak.
int jobs_without_peak(const v1::StudyReport& report, int point);
int jobs_with_warnings(const v1::StudyReport& report, int point);

// With one point for all the jobs, if the points were drawn, and otherwise with its own points.
v1::StudyReport pooled(const v1::StudyReport& report);

// The tables and plots of a study, by file name.
std::map<std::string, std::string> study_files(const v1::StudyReport& report);

}  // namespace ldpm
