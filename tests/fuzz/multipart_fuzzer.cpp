#include "server/gateway/http/http.h"
#include "server/gateway/http/multipart.h"
#include "tests/fuzz/fuzz_target.h"

namespace {

std::string parts_in(std::string_view body, std::size_t piece_bytes) {
  std::string parts;
  try {
    ldpm::MultipartParser parser(
        "multipart/form-data; boundary=b", [&](const auto& part) { parts += "<" + part.name + "|" + part.file_name; },
        [&](std::string_view data) { parts += data; });
    for (std::size_t at = 0; at < body.size(); at += piece_bytes) parser.feed(body.substr(at, piece_bytes));
    parser.finish();
  } catch (const ldpm::HttpError&) {
    return "refused";
  }
  return parts;
}

}  // namespace

// A body gives the same parts however the network cuts it up.
void ldpm::fuzz(std::string_view bytes) {
  const std::string whole = parts_in(bytes, bytes.size());
  require(whole == parts_in(bytes, 1) && whole == parts_in(bytes, 7));
}
