#pragma once

#include <filesystem>
#include <string>

namespace ldpm {

// What every listener presents, as PEM text.
struct TlsIdentity {
  std::string certificates;
  std::string key;
};

// Throws, naming the file, unless they are a certificate and its key.
TlsIdentity read_tls_identity(const std::filesystem::path& certificate_file, const std::filesystem::path& key_file);

}  // namespace ldpm
