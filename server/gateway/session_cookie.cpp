#include "server/gateway/session_cookie.h"

#include <fmt/core.h>
#include <openssl/evp.h>

#include <charconv>
#include <ctime>
#include <memory>

#include "common/files.h"
#include "common/text.h"
#include "server/service/tokens.h"

namespace ldpm {
namespace {

constexpr int kKeyBytes = 32;
constexpr int kNameBytes = 4;
constexpr int kNonceBytes = 12;
constexpr int kTagBytes = 16;
constexpr std::time_t kLifeSeconds = std::time_t{30} * 24 * 3600;

unsigned char* bytes_of(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

// Empty if it is not hexadecimal.
std::string from_hex(std::string_view hex) {
  std::string bytes(hex.size() / 2, '\0');
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char* digits = hex.data() + 2 * i;
    if (std::from_chars(digits, digits + 2, bytes_of(bytes)[i], 16).ptr != digits + 2) return "";
  }
  return bytes;
}

// AES-256-GCM, in place. Sealing fills `tag`, and opening checks it.
bool crypt(bool seals, std::string key, std::string nonce, std::string& text, std::string& tag) {
  const std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> owner(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  EVP_CIPHER_CTX* cipher = owner.get();
  int length = 0;
  return cipher != nullptr &&
         EVP_CipherInit_ex(cipher, EVP_aes_256_gcm(), nullptr, bytes_of(key), bytes_of(nonce), seals ? 1 : 0) == 1 &&
         EVP_CipherUpdate(cipher, bytes_of(text), &length, bytes_of(text), static_cast<int>(text.size())) == 1 &&
         (seals || EVP_CIPHER_CTX_ctrl(cipher, EVP_CTRL_GCM_SET_TAG, kTagBytes, tag.data()) == 1) &&
         EVP_CipherFinal_ex(cipher, bytes_of(text) + length, &length) == 1 &&
         (!seals || EVP_CIPHER_CTX_ctrl(cipher, EVP_CTRL_GCM_GET_TAG, kTagBytes, tag.data()) == 1);
}

}  // namespace

SessionCookie::SessionCookie(const std::filesystem::path& key_file, bool is_secure)
    : attributes_(std::string("; Path=/api; HttpOnly; SameSite=Strict") + (is_secure ? "; Secure" : "")) {
  std::string secret = std::filesystem::exists(key_file) ? from_hex(trimmed(read_file(key_file))) : "";
  if (secret.size() != kKeyBytes + kNameBytes) {
    secret = random_bytes(kKeyBytes + kNameBytes);
    replace_file(key_file, to_hex(secret) + "\n", Durability::kSurvivesPowerLoss, 0600);
  }
  key_ = secret.substr(0, kKeyBytes);
  name_ = "ldpm_" + to_hex(secret.substr(kKeyBytes));
}

std::string SessionCookie::set(std::string_view token) const {
  const std::string nonce = random_bytes(kNonceBytes);
  std::string text = fmt::format("{} {}", std::time(nullptr) + kLifeSeconds, token);
  std::string tag(kTagBytes, '\0');
  if (!crypt(true, key_, nonce, text, tag)) throw std::runtime_error("cannot seal the session cookie");
  return fmt::format("{}={}; Max-Age={}{}", name_, to_hex(nonce + tag + text), kLifeSeconds, attributes_);
}

std::string SessionCookie::clear() const { return name_ + "=; Max-Age=0" + attributes_; }

std::optional<SessionCookie::Content> SessionCookie::find_in(std::string_view cookies) const {
  for (const std::string_view cookie : split(cookies, ';')) {
    if (!trimmed(cookie).starts_with(name_ + "=")) continue;
    const std::string sealed = from_hex(trimmed(cookie).substr(name_.size() + 1));
    if (sealed.size() <= kNonceBytes + kTagBytes) continue;
    std::string tag = sealed.substr(kNonceBytes, kTagBytes);
    std::string text = sealed.substr(kNonceBytes + kTagBytes);
    const std::string nonce = sealed.substr(0, kNonceBytes);
    if (!crypt(false, key_, nonce, text, tag)) continue;
    const std::int64_t expires = std::stoll(text);
    if (expires > std::time(nullptr)) return Content{to_hex(nonce), expires, text.substr(text.find(' ') + 1)};
  }
  return std::nullopt;
}

}  // namespace ldpm
