#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace ldpm {

// Splits a multipart/form-data body as it arrives, in pieces of any size. Faults throw HttpError.
class MultipartParser {
 public:
  static constexpr std::size_t kMaxHeaderBytes = 8 << 10;

  struct Part {
    std::string name;
    std::string file_name;
  };
  using OnPart = std::function<void(const Part&)>;
  using OnData = std::function<void(std::string_view)>;

  MultipartParser(std::string_view content_type, OnPart on_part, OnData on_data);

  void feed(std::string_view bytes);
  // Throws unless the last boundary has been seen.
  void finish() const;

 private:
  enum class Place { kPreamble, kAfterBoundary, kData, kEpilogue };

  // Each returns false if it needs more bytes.
  bool read_to_boundary();
  bool read_headers();
  void skip(std::size_t bytes);

  std::string delimiter_;
  OnPart on_part_;
  OnData on_data_;
  Place place_ = Place::kPreamble;
  // The first boundary needs no line end before it.
  std::string pending_ = "\r\n";
  std::size_t skipped_ = 0;
};

}  // namespace ldpm
