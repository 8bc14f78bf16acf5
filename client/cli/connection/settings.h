#pragma once

#include <filesystem>
#include <string>

namespace ldpm {

// Which server to talk to, how, and as whom.
struct Settings {
  std::string server;  // HOST:PORT, tls://HOST:PORT or unix:PATH; empty if none is configured.
  std::string token;
  std::string ca;         // A PEM file to trust in place of the system's roots.
  bool insecure = false;  // Allows a connection in the clear beyond this machine.

  bool uses_tls() const;
  // As gRPC takes it.
  std::string target() const;
};

std::filesystem::path config_path();

// What `flags` leaves open comes from the environment, then the config file. Throws InputError.
Settings load_settings(const Settings& flags);

// The same for commands that a private server cannot answer; throws if no server is configured.
Settings required_settings(const Settings& flags);

// The config file alone. It is saved for its owner's eyes only.
Settings read_config();
void save_config(const Settings& settings);

}  // namespace ldpm
