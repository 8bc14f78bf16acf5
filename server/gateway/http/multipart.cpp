#include "server/gateway/http/multipart.h"

#include <algorithm>

#include "common/text.h"
#include "server/gateway/http/http.h"

namespace ldpm {
namespace {

constexpr std::size_t kNowhere = std::string::npos;
constexpr std::size_t kMaxBoundaryBytes = 70;

[[noreturn]] void refuse(const std::string& fault) { throw HttpError(400, "the multipart body " + fault); }

// Of a header such as `form-data; name="job"`. Empty if there is none.
std::string parameter_of(std::string_view header, std::string_view name) {
  for (std::size_t start = header.find(';'); start != kNowhere; start = header.find(';')) {
    const std::size_t equals = header.find('=', start);
    if (equals == kNowhere) break;
    const std::string key = lower_case(trimmed(header.substr(start + 1, equals - start - 1)));
    header = trimmed(header.substr(equals + 1));
    const bool is_quoted = header.starts_with('"');
    if (is_quoted) header.remove_prefix(1);
    const std::string_view value = header.substr(0, header.find(is_quoted ? '"' : ';'));
    if (key == name) return std::string(is_quoted ? value : trimmed(value));
    header.remove_prefix(value.size());
  }
  return "";
}

MultipartParser::Part part_of(std::string_view headers) {
  for (const std::string_view line : split(headers, '\n')) {
    if (!lower_case(line).starts_with("content-disposition:")) continue;
    std::string file_name = parameter_of(line, "filename");
    // This is how browsers and curl write a quote.
    for (std::size_t at = 0; (at = file_name.find("%22", at)) != kNowhere;) file_name.replace(at, 3, "\"");
    return {parameter_of(line, "name"), file_name};
  }
  refuse("has a part with no Content-Disposition");
}

}  // namespace

MultipartParser::MultipartParser(std::string_view content_type, OnPart on_part, OnData on_data)
    : on_part_(std::move(on_part)), on_data_(std::move(on_data)) {
  const std::string boundary = parameter_of(content_type, "boundary");
  if (boundary.empty() || boundary.size() > kMaxBoundaryBytes) refuse("needs a boundary of 1 to 70 characters");
  delimiter_ = "\r\n--" + boundary;
}

void MultipartParser::feed(std::string_view bytes) {
  pending_ += bytes;
  while (place_ != Place::kEpilogue && (place_ == Place::kAfterBoundary ? read_headers() : read_to_boundary()))
    continue;
  if (place_ != Place::kEpilogue) return;
  skip(pending_.size());
  pending_.clear();
}

void MultipartParser::finish() const {
  if (place_ != Place::kEpilogue) refuse("ends before its last boundary");
}

bool MultipartParser::read_to_boundary() {
  const std::size_t found = pending_.find(delimiter_);
  // The end of what we have may be the start of a boundary.
  const std::size_t sure = found != kNowhere ? found : pending_.size() - std::min(pending_.size(), delimiter_.size());
  if (place_ == Place::kPreamble) {
    skip(sure);
  } else if (sure > 0) {
    on_data_(std::string_view(pending_).substr(0, sure));
  }
  pending_.erase(0, found != kNowhere ? found + delimiter_.size() : sure);
  if (found != kNowhere) place_ = Place::kAfterBoundary;
  return found != kNowhere;
}

bool MultipartParser::read_headers() {
  if (pending_.starts_with("--")) {
    place_ = Place::kEpilogue;
    return true;
  }
  const std::size_t end = std::string_view(pending_).substr(0, kMaxHeaderBytes).find("\r\n\r\n");
  if (end == kNowhere && pending_.size() >= kMaxHeaderBytes) refuse("has a part with over 8 KiB of headers");
  if (end == kNowhere) return false;
  on_part_(part_of(std::string_view(pending_).substr(0, end)));
  pending_.erase(0, end + 4);
  place_ = Place::kData;
  return true;
}

void MultipartParser::skip(std::size_t bytes) {
  skipped_ += bytes;
  if (skipped_ > kMaxHeaderBytes) refuse("has over 8 KiB outside its parts");
}

}  // namespace ldpm
