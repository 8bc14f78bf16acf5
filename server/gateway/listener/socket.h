#pragma once

// clang-format off
#include <utility>  // Asio forgets it.
// clang-format on

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

// For http_server.cpp alone.
namespace ldpm {

namespace asio = boost::asio;

// A TCP connection, with or without TLS. One read and one write may be under way at a time.
class Socket {
 public:
  using Done = std::function<void(const boost::system::error_code&, std::size_t bytes)>;

  Socket(asio::ip::tcp::socket plain, asio::ssl::context* tls) : plain_(std::move(plain)) {
    plain_.set_option(asio::ip::tcp::no_delay(true), ignored_);
    if (tls != nullptr) tls_.emplace(plain_, *tls);
  }

  auto executor() { return plain_.get_executor(); }
  bool is_open() const { return plain_.is_open(); }

  void shake_hands(const Done& done) {
    if (!tls_) return done({}, 0);
    tls_->async_handshake(asio::ssl::stream_base::server, [done](const auto& error) { done(error, 0); });
  }
  void read_some(std::span<char> room, Done done) {
    const asio::mutable_buffer buffer(room.data(), room.size());
    tls_ ? tls_->async_read_some(buffer, std::move(done)) : plain_.async_read_some(buffer, std::move(done));
  }
  void write(std::string_view bytes, Done done) {
    const asio::const_buffer buffer(bytes.data(), bytes.size());
    tls_ ? asio::async_write(*tls_, buffer, std::move(done)) : asio::async_write(plain_, buffer, std::move(done));
  }
  void stop_sending() { plain_.shutdown(asio::socket_base::shutdown_send, ignored_); }
  void close() { plain_.close(ignored_); }

 private:
  asio::ip::tcp::socket plain_;
  std::optional<asio::ssl::stream<asio::ip::tcp::socket&>> tls_;
  boost::system::error_code ignored_;
};

}  // namespace ldpm
