#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace ldpm {

struct ServerOptions {
  std::filesystem::path data;
  std::string listen = "127.0.0.1:7411";
  std::filesystem::path worker;
  unsigned cores = 1;
  std::uint64_t max_upload_mib = 1024;
  double check_seconds = 60;
};

// Exits the program after --help, --version or bad usage.
ServerOptions parse_server_options(int argc, char** argv);

}  // namespace ldpm
