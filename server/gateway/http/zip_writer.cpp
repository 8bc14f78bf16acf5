#include "server/gateway/http/zip_writer.h"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <stdexcept>
#include <utility>

namespace ldpm {
namespace {

// Some readers, such as Java's ZipInputStream, lose their place in the 64-bit records. The plain ones hold 4 GiB, of
// which a quarter is left for files that grow.
constexpr std::uint64_t kMaxPlainBytes = std::uint64_t{3} << 30;

la_ssize_t append(archive* /*archive*/, void* output, const void* bytes, std::size_t size) {
  static_cast<std::string*>(output)->append(static_cast<const char*>(bytes), size);
  return static_cast<la_ssize_t>(size);
}

}  // namespace

ZipWriter::ZipWriter(std::uint64_t expected_bytes) : archive_(archive_write_new(), archive_write_free) {
  if (!archive_) throw std::bad_alloc();
  const char* options = expected_bytes > kMaxPlainBytes ? "compression-level=1" : "compression-level=1,!zip64";
  require(archive_write_set_format_zip(archive_.get()) == ARCHIVE_OK &&
          archive_write_set_options(archive_.get(), options) == ARCHIVE_OK &&
          archive_write_set_bytes_per_block(archive_.get(), 0) == ARCHIVE_OK &&
          archive_write_open(archive_.get(), &output_, nullptr, append, nullptr) == ARCHIVE_OK);
}

std::string ZipWriter::add(const std::string& name, std::string_view bytes) {
  if (name != name_) begin_file(name);
  require(archive_write_data(archive_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return std::exchange(output_, {});
}

std::string ZipWriter::finish() {
  require(archive_write_close(archive_.get()) == ARCHIVE_OK);
  return std::exchange(output_, {});
}

void ZipWriter::begin_file(const std::string& name) {
  name_ = name;
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
  archive_entry_set_pathname(entry.get(), name.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
  archive_entry_set_mtime(entry.get(), time_, 0);
  // libarchive marks a name as UTF-8 only if the thread's locale is.
  static const locale_t kUtf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t previous = ::uselocale(kUtf8);
  const int status = archive_write_header(archive_.get(), entry.get());
  ::uselocale(previous);
  require(status == ARCHIVE_OK);
}

void ZipWriter::require(bool succeeded) const {
  if (succeeded) return;
  const char* cause = archive_error_string(archive_.get());
  throw std::runtime_error("cannot add " + name_ + " to the archive: " + (cause != nullptr ? cause : "no cause given"));
}

}  // namespace ldpm
