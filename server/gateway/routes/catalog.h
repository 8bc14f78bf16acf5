#pragma once

#include <filesystem>
#include <string>

#include "ldpm/v1/library.pb.h"
#include "server/gateway/http/http.h"

// What a form starts from.
namespace ldpm {

// The `saved` concretes are presets too.
Response describe_schema(const v1::ConcreteList& saved, const std::string& user);
Response list_examples(const std::filesystem::path& folder);
Response example_file(const std::filesystem::path& folder, const std::string& id, const std::string& name);

}  // namespace ldpm
