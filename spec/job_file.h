#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "spec/local_files.h"
#include "spec/messages.h"
#include "spec/table_reader.h"

namespace ldpm {

// Everything that is wrong with a job, a line for each problem.
class BadJob : public std::runtime_error {
 public:
  explicit BadJob(std::vector<std::string> lines) : std::runtime_error(lines.at(0)), lines(std::move(lines)) {}

  std::vector<std::string> lines;
};

// A job file that meets the schema, ready to upload.
class JobFile {
 public:
  // `overrides` are the arguments of --set. Throws BadJob, or InputError if the text cannot be parsed at all.
  explicit JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});
  ~JobFile();

  const v1::JobSpec& spec() const { return *spec_; }
  const LocalFiles& uploads() const { return uploads_; }

  // A problem that the server found, as a line that points into the user's own files.
  std::string locate(const v1::Problem& problem) const;

 private:
  std::unique_ptr<v1::JobSpec> spec_;
  TableReader reader_;
  LocalFiles uploads_;
};

}  // namespace ldpm
