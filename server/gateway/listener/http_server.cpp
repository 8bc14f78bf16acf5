#include "server/gateway/listener/http_server.h"

// clang-format off
#include "server/gateway/listener/connection.h"
// clang-format on

#include <boost/asio/io_context.hpp>
#include <boost/asio/strand.hpp>
#include <thread>

#include "server/base/log.h"

namespace ldpm {
namespace {

using asio::ip::tcp;

constexpr unsigned kThreads = 3;
// Connections over the limit are told so, up to this many.
constexpr unsigned kSpareConnections = 256;
constexpr std::chrono::milliseconds kAcceptPause(100);

std::unique_ptr<asio::ssl::context> tls_context(const std::optional<TlsIdentity>& tls) {
  if (!tls) return nullptr;
  auto context = std::make_unique<asio::ssl::context>(asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  context->use_certificate_chain(asio::buffer(tls->certificates));
  context->use_private_key(asio::buffer(tls->key), asio::ssl::context::pem);
  return context;
}

}  // namespace

class HttpServer::Listener {
 public:
  Listener(const Gateway& gateway, const std::optional<TlsIdentity>& tls) : gateway_(gateway), tls_(tls_context(tls)) {}

  ~Listener() {
    const std::lock_guard lock(state_->mutex);
    state_->is_running = false;
    context_.stop();
  }

  // Returns the real port.
  unsigned listen(const std::string& host, const std::string& port) {
    const std::string bare_host = host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
    acceptor_ = tcp::acceptor(context_, tcp::resolver(context_).resolve(bare_host, port).begin()->endpoint());
    const unsigned real_port = acceptor_.local_endpoint().port();
    accept();
    for (unsigned i = 0; i < kThreads; ++i) threads_.emplace_back([this] { run(); });
    return real_port;
  }

 private:
  void run() {
    while (!context_.stopped()) {
      try {
        context_.run();
      } catch (const std::exception& error) {
        log_error("connection failed", {{"error", error.what()}});
      }
    }
  }

  void accept() {
    const tcp::socket::executor_type strand = asio::make_strand(context_);
    acceptor_.async_accept(strand, [this](const boost::system::error_code& error, tcp::socket socket) {
      if (error) {  // Out of descriptors, most likely.
        pause_.expires_after(kAcceptPause);
        pause_.async_wait([this](const boost::system::error_code&) { accept(); });
        return;
      }
      accept();
      if (state_->connections >= Connection::kMaxConnections + kSpareConnections) return;
      std::make_shared<Connection>(std::move(socket), tls_.get(), gateway_, state_)->start();
    });
  }

  const Gateway& gateway_;
  std::unique_ptr<asio::ssl::context> tls_;
  std::shared_ptr<ServerState> state_ = std::make_shared<ServerState>();
  asio::io_context context_;
  tcp::acceptor acceptor_{context_};
  asio::steady_timer pause_{context_};
  std::vector<std::jthread> threads_;
};

HttpServer::HttpServer(const Gateway& gateway, const std::string& address, const std::optional<TlsIdentity>& tls)
    : listener_(std::make_unique<Listener>(gateway, tls)) {
  const std::string host = address.substr(0, address.rfind(':'));
  try {
    const unsigned port = listener_->listen(host, address.substr(host.size() + 1));
    url_ = fmt::format("{}://{}:{}", tls ? "https" : "http", host, port);
  } catch (const boost::system::system_error& error) {
    throw std::runtime_error(
        fmt::format("cannot serve the web client on {} ({}); give another --http", address, error.code().message()));
  }
}

HttpServer::~HttpServer() = default;

}  // namespace ldpm
