#pragma once

#include <string>
#include <vector>

#include "report/pages/page.h"
#include "report/pages/result_set.h"

// The sections that several reports have.
namespace ldpm {

// `kind` is such as "Report on a job".
ReportPage begin_page(const std::string& name, const std::string& kind, const v1::DocumentOrder& order);

void draw_set_up(ReportPage& page, const v1::JobSpec& job, const std::filesystem::path& inputs,
                 const std::string& caption);
// A table of the job's datasheet, mix and material.
void list_material(ReportPage& page, const v1::JobSpec& job);
// Under its heading, with where it came from.
void add_material(ReportPage& page, const v1::JobSpec& job);
void add_cracks(ReportPage& page, const ResultSet& results);
// `runs` are sentences on how the job was varied.
void add_reproduction(ReportPage& page, const ResultSet& results, const std::vector<std::string>& runs = {});

// What a job's figures rest on, a sentence each. The second adds what is known of the model's error in them.
std::vector<std::string> set_up_assumptions(const v1::JobSpec& job);
std::vector<std::string> run_assumptions(const ResultSet& results);

}  // namespace ldpm
