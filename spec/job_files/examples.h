#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

namespace ldpm {

struct Example {
  std::string name;
  std::string toml;
  // The files that it reads, which lie beside it.
  std::set<std::string> files;
};

// The job files in `folder`, by their names without ".toml". Empty if there is no such folder.
std::map<std::string, std::filesystem::path> examples_by_id(const std::filesystem::path& folder);

Example read_example(const std::filesystem::path& file);

}  // namespace ldpm
