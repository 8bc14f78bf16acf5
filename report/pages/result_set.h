#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>

#include "ldpm/v1/errands.pb.h"
#include "report/pages/view_snapshot.h"

namespace ldpm {

// One job's results: those of a job folder, or uploaded ones. Whatever is wrong with them throws InputError.
class ResultSet {
 public:
  ResultSet(const v1::DocumentOrder& order, const std::filesystem::path& uploads);

  // Resolved. Its files are named from `inputs`.
  const v1::JobSpec& job() const { return job_; }
  const std::filesystem::path& inputs() const { return inputs_; }
  // Empty if the job has none.
  const nlohmann::ordered_json& summary() const { return summary_; }
  // Empty if there is no such file.
  std::string file(const std::string& name) const;

  bool has_snapshot(const std::string& name) const;
  ViewSnapshot snapshot(const std::string& name) const;
  // With the job's name, and the load and the displacement at that time.
  std::string snapshot_title(const std::string& name) const;

 private:
  std::filesystem::path results_;
  std::filesystem::path inputs_;
  v1::JobSpec job_;
  nlohmann::ordered_json summary_;
};

}  // namespace ldpm
