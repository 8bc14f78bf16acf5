#include "report/pages/result_set.h"

#include <fmt/format.h>

#include "common/files.h"
#include "common/input_error.h"
#include "common/job_folder.h"
#include "common/text.h"
#include "ldpm/v1/folder.pb.h"
#include "report/files/amounts.h"
#include "spec/job_files/table_reader.h"
#include "spec/schema_check.h"
#include "spec/uploads.h"

namespace ldpm {

static std::string view_name(const std::string& snapshot) {
  return "snapshots/" + lower_case(trimmed(snapshot)) + ".view";
}

ResultSet::ResultSet(const v1::DocumentOrder& order, const std::filesystem::path& uploads) {
  const JobFolder folder{order.job_folder()};
  const bool is_uploaded = order.job_folder().empty();
  results_ = is_uploaded ? uploads : folder.results();
  inputs_ = is_uploaded ? uploads / "inputs" : folder.inputs();
  summary_ = nlohmann::ordered_json::parse(file("summary.json"), nullptr, /*allow_exceptions=*/false);
  if (!summary_.is_object()) summary_ = nlohmann::ordered_json::object();
  if (v1::WorkOrder stored; !is_uploaded && stored.ParseFromString(read_file(folder.order()))) {
    job_ = stored.spec();
    return;
  }
  if (file("job.toml").empty() || file("job.toml").size() > kMaxTomlBytes)
    throw InputError::in_file("job.toml", 0, "is missing or too large; give the folder of one job's results");
  TableReader reader(parse_toml(decode_text(file("job.toml"), "job.toml"), "job.toml"), job_);
  constexpr std::string_view kPrefix = "inputs/";
  rename_uploads(job_, [&](const Upload& upload) {
    return upload.name.substr(upload.name.starts_with(kPrefix) ? kPrefix.size() : 0);
  });
  for (const v1::Problem& problem : check_schema(job_)) reader.report(problem);
  if (reader.faults().empty()) return;
  const TableReader::Fault& fault = reader.faults()[0];
  throw InputError::in_file("job.toml", fault.place.line, fault.key + " " + fault.message);
}

std::string ResultSet::file(const std::string& name) const {
  return is_safe_file_name(name) && fs::is_regular_file(results_ / name) ? read_file(results_ / name) : "";
}

bool ResultSet::has_snapshot(const std::string& name) const { return fs::is_regular_file(results_ / view_name(name)); }

ViewSnapshot ResultSet::snapshot(const std::string& name) const {
  const std::string bytes = file(view_name(name));
  if (!bytes.empty()) return read_view(bytes, view_name(name));
  throw InputError::at_key("snapshot",
                           fmt::format("\"{:.40}\" is not among the results; snapshots/index.csv lists them, unless "
                                       "output.snapshots was false",
                                       name));
}

std::string ResultSet::snapshot_title(const std::string& name) const {
  const std::string index = file("snapshots/index.csv");
  std::string title = fmt::format("{:.60}", job_.name().empty() ? "Cracks" : job_.name());
  for (const std::string_view line : split(index, '\n')) {
    const std::vector<std::string_view> cells = split(line, ',');
    if (cells.size() < 4 || cells[0] != lower_case(trimmed(name))) continue;
    const double load = parse_number(cells[3]).value_or(0);
    return fmt::format("{}, at {} and {:.3g} mm", title, AmountFormat("peak_load_N", load).with_unit(load),
                       parse_number(cells[2]).value_or(0));
  }
  return title;
}

}  // namespace ldpm
