#include "server/service/tokens.h"

#include <fmt/core.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "common/files.h"
#include "common/text.h"
#include "server/base/log.h"

namespace ldpm {
namespace {

constexpr int kTokenBytes = 32;
constexpr std::size_t kShortestToken = 32;
constexpr std::size_t kLargestTokenFile = 4096;

}  // namespace

std::string random_bytes(int count) {
  std::string bytes(count, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), count) != 1)
    throw std::runtime_error("the system gave no random numbers");
  return bytes;
}

std::string to_hex(std::string_view bytes) {
  std::string hex;
  for (const unsigned char byte : bytes) hex += fmt::format("{:02x}", byte);
  return hex;
}

std::string new_token() { return "ldpm_" + to_hex(random_bytes(kTokenBytes)); }

std::string hash_token(std::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest;
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return to_hex(std::string(digest.begin(), digest.end()));
}

void install_admin_token(const std::filesystem::path& file, Store& store) {
  if (!std::filesystem::exists(file)) {
    replace_file(file, new_token() + "\n", Durability::kSurvivesPowerLoss, 0600);
    log_info("wrote the admin's token", {{"file", file.native()}});
  }
  const std::string token(trimmed(decode_text(read_file(file, kLargestTokenFile), file)));
  const auto fits_a_header = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (token.size() < kShortestToken || !std::ranges::all_of(token, fits_a_header)) {
    throw std::runtime_error(
        fmt::format("{} must hold one word of at least {} ASCII characters; delete it for a new one", file.string(),
                    kShortestToken));
  }
  store.set_admin_token(hash_token(token));
}

}  // namespace ldpm
