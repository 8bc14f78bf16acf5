#include "spec/job_files/examples.h"

#include "common/files.h"
#include "ldpm/v1/job.pb.h"
#include "spec/job_files/table_reader.h"
#include "spec/uploads.h"

namespace ldpm {

namespace fs = std::filesystem;

Example read_example(const fs::path& file) {
  v1::JobSpec spec;
  const TableReader reader(read_toml_file(file), spec);
  Example example{spec.name(), read_file(file)};
  for (const Upload& upload : uploads_of(spec)) {
    if (!upload.is_folder && is_safe_file_name(upload.name)) example.files.insert(upload.name);
  }
  return example;
}

std::map<std::string, fs::path> examples_by_id(const fs::path& folder) {
  std::map<std::string, fs::path> files;
  std::error_code none_installed;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, none_installed)) {
    if (entry.path().extension() == ".toml") files[entry.path().stem()] = entry.path();
  }
  return files;
}

}  // namespace ldpm
