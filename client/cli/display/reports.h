#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "client/cli/display/result_folder.h"
#include "client/cli/display/terminal.h"
#include "ldpm/v1/service.pb.h"
#include "spec/schema.h"

// What the commands print.
namespace ldpm {

bool has_ended(const v1::Job& job);
std::string job_title(const v1::Job& job);   // "Job 3: Cube in compression"
std::string state_word(const v1::Job& job);  // "running"
std::string local_time(const pb::Timestamp& stamp);

enum class Zeros { kLeaveOut, kPrint };
std::string to_json(const pb::Message& message, Zeros zeros = Zeros::kLeaveOut);

// On standard error: the warnings, and why the job did not succeed.
void print_outcome(const v1::Job& job);

// On standard output.
void print_row(std::string_view label, const std::string& value);
void print_estimate(const std::string& job_file, const v1::Validation& validation);
void print_status(const v1::Job& job);
void print_table(const std::vector<v1::Job>& jobs);
void print_results(const ResultFolder& folder);
void print_json(const pb::Message& message, Zeros zeros = Zeros::kLeaveOut);

template <class Item>
void print_json_array(
    const std::vector<Item>& items,
    std::string (*write)(const Item&) = [](const Item& item) { return to_json(item); }) {
  std::vector<std::string> objects;
  objects.reserve(items.size());
  for (const Item& item : items) objects.push_back(write(item));
  print_raw(stdout, fmt::format("[{}]\n", fmt::join(objects, ",\n ")));
}

// Prints the main figures of a summary.json, of a run or a mesh. It prints nothing if the text is not JSON.
void print_summary(const std::string& json);

}  // namespace ldpm
