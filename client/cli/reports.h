#pragma once

#include <string>
#include <vector>

#include "client/cli/messages.h"

// What the commands print.
namespace ldpm {

class ResultFolder;

bool has_ended(const v1::Job& job);
std::string job_title(const v1::Job& job);   // "Job 3: Cube in compression"
std::string state_word(const v1::Job& job);  // "running"

// On standard error: the warnings, and why the job did not succeed.
void print_warnings(const v1::Job& job);
void print_outcome(const v1::Job& job);

// On standard output.
void print_estimate(const std::string& job_file, const v1::Validation& validation);
void print_status(const v1::Job& job);
void print_table(const std::vector<v1::Job>& jobs);
void print_json(const v1::Job& job);
void print_json(const std::vector<v1::Job>& jobs);
void print_results(const ResultFolder& folder);

}  // namespace ldpm
