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

using Bits256 = std::array<unsigned char, SHA256_DIGEST_LENGTH>;

constexpr std::size_t kShortestToken = 32;
constexpr std::size_t kLargestTokenFile = 4096;

std::string hexadecimal(const Bits256& bytes) {
  std::string text;
  for (const unsigned char byte : bytes) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace

std::string new_token() {
  Bits256 bytes;
  if (RAND_bytes(bytes.data(), bytes.size()) != 1) throw std::runtime_error("the system gave no random numbers");
  return "ldpm_" + hexadecimal(bytes);
}

std::string hash_token(std::string_view token) {
  Bits256 digest;
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return hexadecimal(digest);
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
