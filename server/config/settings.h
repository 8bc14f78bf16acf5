#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace ldpm {

// A flag's value that was given elsewhere than on the command line.
struct Setting {
  std::string flag;  // without its dashes
  std::string value;
  std::string place;  // "server.toml:3", or the name of a variable
};

// From a TOML file whose keys are among `flags`. Throws InputError.
std::vector<Setting> settings_in_file(const std::filesystem::path& file, std::span<const std::string> flags);

// From the variables LDPM_SERVER_*, such as LDPM_SERVER_TLS_CERT. An empty one counts as not set.
std::vector<Setting> settings_in_environment(std::span<const std::string> flags);

}  // namespace ldpm
