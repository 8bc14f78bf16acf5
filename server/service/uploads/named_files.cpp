#include "server/service/uploads/named_files.h"

#include "spec/uploads.h"

namespace ldpm {

std::set<std::string> named_files(const v1::JobHeader& header, const std::set<std::string>& uploaded) {
  std::set<std::string> named;
  if (uploaded.empty()) return named;
  v1::JobHeader copy = header;
  rename_uploads(copy, [&](const Upload& upload) {
    if (uploaded.contains(upload.name)) named.insert(upload.name);
    if (!upload.is_folder) return upload.name;
    const std::string folder = upload.name + "/";
    for (auto file = uploaded.lower_bound(folder); file != uploaded.end() && file->starts_with(folder); ++file) {
      if (upload.wants(*file)) named.insert(*file);
    }
    return upload.name;
  });
  return named;
}

}  // namespace ldpm
