#pragma once

#include <filesystem>
#include <string>

namespace ldpm {

// Which server to talk to, and as whom.
struct Settings {
  std::string server;  // HOST:PORT or unix:PATH; empty if none is configured.
  std::string token;
};

std::filesystem::path config_path();

// LDPM_SERVER and LDPM_TOKEN, then the config file. Throws InputError.
Settings load_settings();

// The same for commands that a private server cannot answer; throws if no server is configured.
Settings required_settings();

}  // namespace ldpm
