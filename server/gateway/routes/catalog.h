#pragma once

#include <filesystem>
#include <string>

#include "server/gateway/http/http.h"

// What a form starts from.
namespace ldpm {

Response describe_schema();
Response list_examples(const std::filesystem::path& folder);
Response example_file(const std::filesystem::path& folder, const std::string& id, const std::string& name);

}  // namespace ldpm
