#include "spec/job_files/local_files.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "common/files.h"
#include "common/input_error.h"

namespace ldpm {
namespace {

std::string base_name(const fs::path& path) {
  const fs::path whole = fs::absolute(path).lexically_normal();
  const std::string name = (whole.has_filename() ? whole : whole.parent_path()).filename();
  return is_safe_file_name(name) ? name : "upload";
}

}  // namespace

fs::path find_upload(const Upload& upload, const fs::path& base) {
  std::string name = upload.name;
  std::error_code ignored;
  if (!fs::exists(base / name, ignored)) std::ranges::replace(name, '\\', '/');  // A job written on Windows.
  const fs::path path = base / name;
  if (!fs::exists(path)) {
    throw InputError::at_key(upload.key, fmt::format("names {:.300}, which does not exist; give a path relative to the "
                                                     "job file, or an absolute one",
                                                     path.string()));
  }
  if (upload.is_folder ? !fs::is_directory(path) : !fs::is_regular_file(path)) {
    throw InputError::at_key(upload.key, fmt::format("must name a {0}, and {1} is not a {0}",
                                                     upload.is_folder ? "folder" : "file", path.string()));
  }
  return path;
}

std::string LocalFiles::add(const Upload& upload, const fs::path& base) {
  try {
    const fs::path path = find_upload(upload, base);
    std::string name = base_name(path);
    for (int copy = 2; roots_.contains(name) && !fs::equivalent(roots_[name], path); ++copy) {
      name = fmt::format("{}-{}", copy, base_name(path));
    }
    roots_[name] = path;
    upload.is_folder ? add_folder(upload, name, path) : add_file(upload, name, path);
    return name;
  } catch (const fs::filesystem_error& error) {
    throw InputError::at_key(upload.key, fmt::format("names {:.300}, which cannot be read ({}); check the path",
                                                     upload.name, error.code().message()));
  }
}

std::string LocalFiles::path_of(const std::string& name) const {
  if (files_.contains(name)) return files_.at(name);
  return roots_.contains(name) ? roots_.at(name).string() : name;
}

void LocalFiles::add_file(const Upload& upload, const std::string& name, const fs::path& path) {
  if (!is_safe_file_name(name)) {
    throw InputError::at_key(upload.key, "includes " + path.string() + ", whose name cannot be uploaded; rename it");
  }
  if (::access(path.c_str(), R_OK) != 0) {
    throw InputError::at_key(upload.key, "includes " + path.string() + ", which cannot be read; check its permissions");
  }
  files_[name] = path;
}

void LocalFiles::add_folder(const Upload& upload, const std::string& name, const fs::path& path) {
  bool found = false;
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    const std::string file = entry.path().filename();
    // Hidden files include the "._NAME" twins that macOS leaves in archives.
    if (file.starts_with('.') || !upload.wants(file) || !entry.is_regular_file()) continue;
    add_file(upload, name + "/" + file, entry.path());
    found = true;
  }
  if (found) return;
  throw InputError::at_key(upload.key, fmt::format("names {}, which holds no file *{}; name the folder that does",
                                                   path.string(), fmt::join(upload.suffixes, " or *")));
}

}  // namespace ldpm
