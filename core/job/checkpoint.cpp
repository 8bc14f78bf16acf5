#include "core/job/checkpoint.h"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <fstream>
#include <sstream>

#include "common/files.h"
#include "core/base/state_archive.h"

namespace ldpm {
namespace {

constexpr std::array<char, 8> kMagic = {'L', 'D', 'P', 'M', 'C', 'K', 'P', 'T'};
constexpr std::size_t kBufferBytes = 1 << 20;

struct Header {
  std::array<char, 8> magic = kMagic;
  std::uint32_t version = Checkpoints::kFormatVersion;
  std::uint32_t fingerprint = 0;
  std::uint64_t length = 0;
  std::uint32_t checksum = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(magic, version, fingerprint, length, checksum);
  }

  std::string bytes() const {
    std::ostringstream stream;
    cereal::PortableBinaryOutputArchive{stream}(*this);
    return stream.str();
  }
};

template <class Archive>
void transfer(Archive&& archive, const RunState& state) {
  StateArchive any(&archive);
  state.driver.transfer(any);
  archive(state.snapshots, state.rows, state.facts.overstress, state.facts.tear_off, state.facts.solve_seconds);
}

template <class Value>
std::uint32_t crc_of(std::span<const Value> values, std::uint32_t crc) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(values.data()), values.size_bytes());
}

std::uint32_t fingerprint_of(const Model& model) {
  const std::array<std::uint64_t, 5> counts = {model.loading.dof_count, model.loading.links.size(),
                                               model.loading.gauges.size(), model.loading.actuators.size(),
                                               model.layout_hash()};
  return crc_of<std::uint64_t>(counts, crc_of<Tet>(model.mesh.tets, 0));
}

// Streams to the file, so that a checkpoint needs no second copy of the state in memory.
class PayloadWriter : public std::streambuf {
 public:
  PayloadWriter(File& file, Header& header) : file_(file), header_(header) { buffer_.reserve(2 * kBufferBytes); }

  void flush() {
    header_.length += buffer_.size();
    header_.checksum = crc_of<char>(buffer_, header_.checksum);
    file_.write(buffer_);
    buffer_.clear();
  }

 protected:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    buffer_.append(bytes, count);
    if (buffer_.size() >= kBufferBytes) flush();
    return count;
  }

 private:
  File& file_;
  Header& header_;
  std::string buffer_;
};

bool payload_is_whole(std::istream& stream, const Header& header) {
  std::string buffer(kBufferBytes, '\0');
  Header found;
  while (stream.read(buffer.data(), kBufferBytes).gcount() > 0) {
    found.length += stream.gcount();
    found.checksum = crc_of(std::span<const char>(buffer.data(), stream.gcount()), found.checksum);
  }
  return found.length == header.length && found.checksum == header.checksum;
}

// Why a checkpoint cannot be used; empty if it can.
std::string fault_of(const fs::path& path, std::uint32_t fingerprint) {
  std::ifstream stream(path, std::ios::binary);
  Header header;
  try {
    cereal::PortableBinaryInputArchive{stream}(header);
  } catch (const cereal::Exception&) {
    return "is torn";
  }
  if (header.magic != kMagic || !payload_is_whole(stream, header)) return "is torn";
  if (header.version > Checkpoints::kFormatVersion) {
    throw std::runtime_error(path.string() + " is from a newer version of ldpm; upgrade ldpm-worker");
  }
  if (header.version < Checkpoints::kFormatVersion) return "is from an older version of ldpm";
  return header.fingerprint == fingerprint ? "" : "is of another mesh";
}

}  // namespace

Checkpoints::Checkpoints(JobFolder folder, const Model& model)
    : folder_(std::move(folder)), fingerprint_(fingerprint_of(model)) {}

void Checkpoints::save(const RunState& state) const {
  const fs::path draft = folder_.checkpoint() += ".part";
  File file(draft, O_WRONLY | O_CREAT | O_TRUNC);
  Header header{.fingerprint = fingerprint_};
  file.write(header.bytes());
  PayloadWriter writer(file, header);
  std::ostream stream(&writer);
  transfer(cereal::PortableBinaryOutputArchive(stream), state);
  writer.flush();
  ::lseek(file.descriptor(), 0, SEEK_SET);
  file.write(header.bytes());
  file.sync();
  if (fs::exists(folder_.checkpoint())) fs::rename(folder_.checkpoint(), folder_.previous_checkpoint());
  fs::rename(draft, folder_.checkpoint());
  sync_folder(folder_.root);
}

bool Checkpoints::load(const RunState& state, const std::function<void(const std::string&)>& note) const {
  for (const fs::path& path : {folder_.checkpoint(), folder_.previous_checkpoint()}) {
    if (!fs::exists(path)) continue;
    if (const std::string fault = fault_of(path, fingerprint_); !fault.empty()) {
      note(path.filename().string() + " " + fault + ", and is passed over");
      fs::remove(path);  // The next save would otherwise put it in place of the good one.
      continue;
    }
    std::ifstream stream(path, std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(Header().bytes().size()));
    transfer(cereal::PortableBinaryInputArchive(stream), state);
    return true;
  }
  return false;
}

}  // namespace ldpm
