#include "server/config/tls.h"

#include <openssl/pem.h>

#include <memory>
#include <stdexcept>

#include "common/files.h"
#include "common/text.h"

namespace ldpm {
namespace {

constexpr std::size_t kLargestFile = 1 << 20;

template <class Object>
std::shared_ptr<Object> parse_pem(const std::string& text, Object* (*read)(BIO*, Object**, pem_password_cb*, void*),
                                  void (*release)(Object*)) {
  const std::shared_ptr<BIO> source(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  const auto no_passphrase = [](char*, int, int, void*) { return -1; };
  return {read(source.get(), nullptr, no_passphrase, nullptr), release};
}

}  // namespace

TlsIdentity read_tls_identity(const std::filesystem::path& certificate_file, const std::filesystem::path& key_file) {
  TlsIdentity identity{decode_text(read_file(certificate_file, kLargestFile), certificate_file),
                       decode_text(read_file(key_file, kLargestFile), key_file)};
  const auto certificate = parse_pem(identity.certificates, PEM_read_bio_X509, X509_free);
  if (!certificate) throw std::runtime_error(certificate_file.string() + " holds no certificate in PEM format");
  const auto key = parse_pem(identity.key, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key) throw std::runtime_error(key_file.string() + " holds no private key in PEM format without a passphrase");
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    throw std::runtime_error(key_file.string() + " is not the key of " + certificate_file.string());
  }
  return identity;
}

}  // namespace ldpm
