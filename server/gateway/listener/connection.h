#pragma once

// clang-format off
#include "server/gateway/listener/socket.h"
// clang-format on

#include <fmt/core.h>

#include <array>
#include <atomic>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/http/error.hpp>
#include <boost/beast/http/status.hpp>
#include <mutex>

#include "server/base/clock.h"
#include "server/gateway/gateway.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/listener/request_parser.h"

// For http_server.cpp alone.
namespace ldpm {

// What the connections share. It outlives the server, because replies and wake-ups may.
struct ServerState {
  std::mutex mutex;
  bool is_running = true;
  std::atomic<unsigned> connections = 0;
};

// One client. All of it runs on the socket's strand. It always reads, so that it notices when the client leaves.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  static constexpr unsigned kMaxConnections = 4096;

  Connection(asio::ip::tcp::socket socket, asio::ssl::context* tls, const Gateway& gateway,
             std::shared_ptr<ServerState> server)
      : socket_(std::move(socket), tls), timer_(socket_.executor()), gateway_(gateway), server_(std::move(server)) {
    ++server_->connections;
  }
  ~Connection() {
    if (exchange_) exchange_->abandon();
    --server_->connections;
  }

  void start() {
    asio::post(socket_.executor(), [this, self = shared_from_this()] {
      allow(kPatience);
      socket_.shake_hands([this, self](const auto& error, std::size_t) { error ? close() : await_request(); });
    });
  }

 private:
  enum class Phase { kHeader, kBody, kAnswering, kLingering };

  static constexpr std::chrono::seconds kPatience{30};
  static constexpr std::chrono::seconds kReaderPatience{300};
  static constexpr std::chrono::seconds kLinger{5};
  static constexpr std::chrono::milliseconds kTimePerBodyByte{1};

  void await_request() {
    phase_ = Phase::kHeader;
    parser_.emplace();
    allow(kPatience);
    take_input();
  }

  void take_input() {
    try {
      while ((phase_ == Phase::kHeader || phase_ == Phase::kBody) && !input_.empty() && parse_some()) continue;
    } catch (const std::exception&) {
      respond(current_refusal());
    }
    if (closes_) input_.clear();
    if (is_reading_ || input_.size() > RequestParser::kMaxHeaderBytes) return;
    is_reading_ = true;
    socket_.read_some(room_, [this, self = shared_from_this()](const auto& error, std::size_t bytes) {
      is_reading_ = false;
      if (error || !socket_.is_open()) return close();
      input_.append(room_.data(), bytes);
      take_input();
    });
  }

  // False if it needs more input.
  bool parse_some() {
    namespace http = boost::beast::http;
    boost::system::error_code error;
    input_.erase(0, parser_->put(asio::const_buffer(input_.data(), input_.size()), error));
    const bool needs_more = error == http::error::need_more;
    if (error == http::error::header_limit || (needs_more && input_.size() > RequestParser::kMaxHeaderBytes)) {
      throw HttpError(431, "the request's headers are larger than the limit of 32 KiB");
    }
    if (error && !needs_more) throw HttpError(400, "the request is not valid HTTP: " + error.message());
    if (phase_ == Phase::kHeader && parser_->is_header_done()) begin_body();
    if (!parser_->body.empty()) {
      const auto bytes = static_cast<int>(parser_->body.size());
      set_deadline(std::min(timer_.expiry() + bytes * kTimePerBodyByte, Clock::now() + kPatience));
      exchange_->receive(std::exchange(parser_->body, {}));
    }
    if (parser_->is_done()) await_answer();
    return !needs_more;
  }

  void begin_body() {
    if (server_->connections > kMaxConnections) {
      closes_ = true;
      throw HttpError(503, "the server has too many connections; try again shortly");
    }
    Request& request = parser_->request;
    if (request.headers.contains("transfer-encoding") && !parser_->chunked()) {
      closes_ = true;
      throw HttpError(400, "the only Transfer-Encoding is chunked");
    }
    request.announced_bytes = parser_->content_length().value_or(0);
    phase_ = Phase::kBody;
    allow(kPatience);
    exchange_ = gateway_.open(request);
    if (lower_case(request.header("expect")) != "100-continue") return;
    output_ += "HTTP/1.1 100 Continue\r\n\r\n";
    write();
  }

  void await_answer() {
    phase_ = Phase::kAnswering;
    set_deadline(Clock::time_point::max());
    exchange_->finish([run = from_any_thread(), this](Response response) {
      run([this, response = std::move(response)] { respond(response); });
    });
  }

  void respond(const Response& response) {
    phase_ = Phase::kAnswering;
    exchange_.reset();
    closes_ = closes_ || !parser_->is_done() || !parser_->keep_alive() || parser_->is_old_version;
    const auto reason = boost::beast::http::obsolete_reason(boost::beast::http::int_to_status(response.status));
    output_ += fmt::format("HTTP/1.1 {} {}\r\n{}", response.status, std::string(reason), header_lines(response));
    if (closes_) output_ += "Connection: close\r\n";
    is_chunked_ = response.stream && !parser_->is_old_version;
    if (is_chunked_) output_ += "Transfer-Encoding: chunked\r\n";
    if (!response.stream) output_ += fmt::format("Content-Length: {}\r\n", response.body.size());
    output_ += "\r\n";
    if (parser_->request.method != "HEAD") {
      add_body(response.body);
      stream_ = response.stream;
      heartbeat_ = response.heartbeat;
    }
    if (stream_) {
      stream_->on_news([run = from_any_thread(), this, is_due = std::make_shared<std::atomic<bool>>()] {
        if (is_due->exchange(true)) return;
        run([this, is_due] {
          *is_due = false;
          write();
        });
      });
    }
    has_answer_ = true;
    write();
  }

  void add_body(const std::string& bytes) {
    if (!bytes.empty()) output_ += is_chunked_ ? fmt::format("{:x}\r\n{}\r\n", bytes.size(), bytes) : bytes;
  }

  // The stream is pulled only when the client has taken all that came before.
  void write() {
    if (!writing_.empty() || !socket_.is_open()) return;
    if (output_.empty() && stream_ && !pull()) return;
    if (output_.empty()) return conclude();
    writing_ = std::exchange(output_, {});
    if (has_answer_) allow(kReaderPatience);
    socket_.write(writing_, [this, self = shared_from_this()](const auto& error, std::size_t) {
      std::string().swap(writing_);
      error ? close() : write();
    });
  }

  // False if there is nothing to do for now.
  bool pull() {
    try {
      while (output_.empty() && stream_) {
        std::string bytes;
        const FeedStep step = stream_->next(bytes);
        if (step == FeedStep::kNothingYet) {
          if (timer_.expiry() > Clock::now() + gateway_.heartbeat()) allow(gateway_.heartbeat());
          return false;
        }
        add_body(bytes);
        if (step != FeedStep::kEnd) continue;
        stream_.reset();
        if (is_chunked_) output_ += "0\r\n\r\n";
      }
      return true;
    } catch (const std::exception&) {
      current_refusal();  // For the log. The client learns of it from the missing last chunk.
      close();
      return false;
    }
  }

  void conclude() {
    if (!std::exchange(has_answer_, false)) return;
    if (!closes_) return await_request();
    // Closing with input unread would reset the connection, and the client might never see the answer.
    phase_ = Phase::kLingering;
    socket_.stop_sending();
    allow(kLinger);
    take_input();
  }

  void allow(Clock::duration time) { set_deadline(Clock::now() + time); }

  void set_deadline(Clock::time_point deadline) {
    timer_.expires_at(deadline);
    timer_.async_wait([this, self = shared_from_this()](const boost::system::error_code& cancelled) {
      if (cancelled || timer_.expiry() > Clock::now()) return;
      if (!stream_ || !writing_.empty()) return close();
      add_body(heartbeat_);
      write();
    });
  }

  void close() {
    socket_.close();
    timer_.cancel();
  }

  // Gives a function that runs its argument on the strand, unless the connection has closed by then.
  std::function<void(std::function<void()>)> from_any_thread() {
    return [weak = weak_from_this(), server = server_](std::function<void()> work) {
      const std::lock_guard lock(server->mutex);
      std::shared_ptr<Connection> self = server->is_running ? weak.lock() : nullptr;
      if (!self) return;
      const auto executor = self->socket_.executor();
      asio::post(executor, [self = std::move(self), work = std::move(work)] {
        if (self->socket_.is_open()) work();
      });
    };
  }

  Socket socket_;
  asio::steady_timer timer_;
  const Gateway& gateway_;
  std::shared_ptr<ServerState> server_;
  Phase phase_ = Phase::kHeader;
  bool closes_ = false;

  std::array<char, 16 << 10> room_{};
  std::string input_;
  bool is_reading_ = false;
  std::optional<RequestParser> parser_;
  std::shared_ptr<Exchange> exchange_;

  std::string output_;
  std::string writing_;
  bool has_answer_ = false;
  bool is_chunked_ = false;
  std::shared_ptr<Feed<std::string>> stream_;
  std::string heartbeat_;
};

}  // namespace ldpm
