#pragma once

#include <boost/beast/http/basic_parser.hpp>
#include <limits>
#include <string>

#include "common/text.h"
#include "server/gateway/http/http.h"

// Like connection.h, this is for http_server.cpp alone, so that Beast and Asio are compiled once.
namespace ldpm {

// Reads one request. Its body gathers in `body`, which the caller empties as it goes.
class RequestParser : public boost::beast::http::basic_parser<true> {
 public:
  static constexpr std::size_t kMaxHeaderBytes = 32 << 10;

  RequestParser() {
    header_limit(kMaxHeaderBytes);
    body_limit(std::numeric_limits<std::uint64_t>::max());  // Each route has its own.
  }

  Request request;
  std::string body;
  bool is_old_version = false;

 private:
  using Text = boost::beast::string_view;
  using Error = boost::beast::error_code;

  void on_request_impl(boost::beast::http::verb, Text method, Text target, int version, Error&) override {
    request.method = std::string(method);
    request.target = std::string(target);
    is_old_version = version < 11;
  }
  void on_field_impl(boost::beast::http::field, Text name, Text value, Error&) override {
    if (has_header_) return;
    const std::string key = lower_case(std::string(name));
    std::string& known = request.headers[key];
    if (!known.empty()) known += key == "cookie" ? "; " : ", ";
    known += std::string(value);
  }
  void on_header_impl(Error&) override { has_header_ = true; }
  std::size_t on_body_impl(Text bytes, Error&) override {
    body.append(bytes.data(), bytes.size());
    return bytes.size();
  }
  std::size_t on_chunk_body_impl(std::uint64_t, Text bytes, Error& error) override {
    return on_body_impl(bytes, error);
  }
  void on_response_impl(int, Text, int, Error&) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>&, Error&) override {}
  void on_chunk_header_impl(std::uint64_t, Text, Error&) override {}
  void on_finish_impl(Error&) override {}

  bool has_header_ = false;
};

}  // namespace ldpm
