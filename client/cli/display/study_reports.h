#pragma once

#include <string>
#include <vector>

#include "ldpm/v1/study.pb.h"

// What the commands print of studies.
namespace ldpm {

bool has_ended(const v1::Study& study);
std::string study_title(const v1::Study& study);   // "Study s3: Confinement"
std::string study_counts(const v1::Study& study);  // "7 of 10 jobs succeeded, 2 running, 1 queued"

void print_status(const v1::Study& study);
void print_table(const std::vector<v1::Study>& studies);
// With a "state", as a job has.
void print_json(const v1::Study& study);
void print_json_array(const std::vector<v1::Study>& studies);
// A command that downloads a study prints each job's warnings itself, so its report only counts them.
enum class ReportWarnings { kInFull, kCounted };
void print_report(const v1::StudyReport& report, ReportWarnings warnings = ReportWarnings::kInFull);

}  // namespace ldpm
