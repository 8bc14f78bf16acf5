#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ldpm/v1/report.pb.h"
#include "spec/job_files/table_reader.h"

namespace ldpm {

// A job that came over HTTP, read as far as it can be and checked against the schema.
class JobText {
 public:
  // What messages call the text.
  static constexpr const char* kFileName = "job.toml";

  explicit JobText(std::string_view toml);
  explicit JobText(const TomlValue& job) { read(job); }

  const v1::JobSpec& spec() const { return spec_; }
  // It holds only problems.
  const v1::Validation& verdict() const { return verdict_; }
  // Empty unless the text seems to be in another code page than it was read in.
  const std::optional<std::string>& warning() const { return warning_; }
  // Gives each problem with a key the line where that stands.
  void add_lines(v1::Validation& validation) const;

 private:
  void read(const TomlValue& job);

  v1::JobSpec spec_;
  v1::Validation verdict_;
  std::optional<TableReader> reader_;
  std::optional<std::string> warning_;
};

}  // namespace ldpm
