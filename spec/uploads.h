#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ldpm/v1/job.pb.h"
#include "spec/schema.h"

namespace ldpm {

// True for a relative path that cannot leave the folder it is joined to: UTF-8 of at most 1024 bytes, in at most 8
// parts with "/" between them, none of them empty, "." or "..", and with no backslash or control character.
bool is_safe_file_name(std::string_view name);

// A field of a job that names an uploaded file or folder.
struct Upload {
  std::string key;  // "specimen.mesh"
  std::string name;
  bool is_folder = false;
  std::vector<std::string> suffixes;

  // Whether a file in the folder is one that the job reads.
  bool wants(std::string_view file_name) const;
};

std::vector<Upload> uploads_of(const v1::JobSpec& spec);

// Replaces the name in each upload field with what `rename` returns for it.
void rename_uploads(pb::Message& spec, const std::function<std::string(const Upload&)>& rename);

}  // namespace ldpm
