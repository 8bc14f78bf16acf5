#include "spec/job_files/examples.h"

#include "common/files.h"
#include "spec/job_files/fit_file.h"
#include "spec/uploads.h"

namespace ldpm {

Example read_example(const fs::path& file) {
  Example example{.toml = read_file(file)};
  const auto note = [&](const Upload& upload) {
    if (!upload.is_folder && is_safe_file_name(upload.name)) example.files.insert(upload.name);
    return upload.name;
  };
  const TomlValue text = read_toml_file(file);
  example.is_fit = is_fit(text);
  if (example.is_fit) {
    v1::FitSpec fit;
    read_fit(text, {[&](const Upload& job) { return read_toml_file(file.parent_path() / note(job)); }, note}, fit);
    example.name = fit.name();
  } else {
    v1::JobSpec spec;
    const TableReader reader(text, spec);
    rename_uploads(spec, note);
    example.name = spec.name();
  }
  return example;
}

std::map<std::string, fs::path> examples_by_id(const fs::path& folder) {
  std::map<std::string, fs::path> files;
  std::error_code none_installed;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, none_installed)) {
    if (entry.path().extension() == ".toml") files[entry.path().stem()] = entry.path();
  }
  // Fits lie apart, so that every file beside them is a job.
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "fits", none_installed)) {
    if (entry.path().extension() == ".toml" && is_fit(read_toml_file(entry.path())))
      files["fit-" + entry.path().stem().string()] = entry.path();
  }
  return files;
}

}  // namespace ldpm
