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

// A cell that a spreadsheet takes as a number if it is one, and never as a formula.
std::string csv_cell(std::string_view text);

// The tables and plots of a study, by file name.
std::map<std::string, std::string> study_files(const v1::StudyReport& report);

}  // namespace ldpm
