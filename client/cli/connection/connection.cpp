#include "client/cli/connection/connection.h"

#include <fmt/core.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <thread>

#include "client/cli/display/terminal.h"
#include "common/files.h"
#include "common/grpc_log.h"
#include "common/input_error.h"

namespace ldpm {
namespace {

constexpr auto kRetryPause = std::chrono::milliseconds(200);
constexpr int kMaxBrokenUploads = 3;
constexpr std::size_t kMaxCaBytes = 4 << 20;

std::string read_certificates(const std::string& file) {
  try {
    std::string pem = read_file(file, kMaxCaBytes);
    if (pem.find("-----BEGIN CERTIFICATE-----") != std::string::npos) return pem;
  } catch (const std::system_error& error) {
    throw InputError::in_file(file, 0, "cannot read the certificate (" + error.code().message() + "); check its path");
  }
  throw InputError::in_file(file, 0, "holds no certificate; give one in PEM form");
}

// gRPC would print each failed handshake in its own words.
void drop_message(const std::string& /*message*/) {}

std::shared_ptr<grpc::Channel> open_channel(const Settings& settings) {
  if (std::getenv("GRPC_VERBOSITY") == nullptr) divert_grpc_log<drop_message>();
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // A web proxy might see the token, and cannot reach a lab's server.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 200);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 6 * 60 * 1000);  // Servers refuse pings less than five minutes apart.
  arguments.SetMaxReceiveMessageSize(64 << 20);
  if (!settings.uses_tls())
    return grpc::CreateCustomChannel(settings.target(), grpc::InsecureChannelCredentials(), arguments);
  grpc::SslCredentialsOptions tls;
  if (!settings.ca.empty()) tls.pem_root_certs = read_certificates(settings.ca);
  return grpc::CreateCustomChannel(settings.target(), grpc::SslCredentials(tls), arguments);
}

bool is_outage(const grpc::Status& status) {
  const grpc::StatusCode code = status.error_code();
  return code == grpc::UNAVAILABLE || code == grpc::DEADLINE_EXCEEDED || code == grpc::CANCELLED;
}

// A stream that a proxy resets, or an answer that is not gRPC. The server marks its own faults.
bool broke_off(const grpc::Status& status, const grpc::ClientContext& context) {
  return (status.error_code() == grpc::INTERNAL || status.error_code() == grpc::UNKNOWN) &&
         !context.GetServerTrailingMetadata().contains("ldpm-server-fault");
}

std::string remedy(const Settings& settings, const std::string& cause) {
  const auto mentions = [&](const char* words) { return cause.find(words) != std::string::npos; };
  if (settings.uses_tls() && mentions("peer certificate")) return "use the name that its certificate is for";
  if (settings.uses_tls() && mentions("andshake")) {
    return "TLS failed, so the token was not sent. If its certificate is the lab's own, give it with --ca; if it has "
           "no "
           "TLS, --insecure sends the token in the clear";
  }
  if (!settings.uses_tls() && (mentions("Socket closed") || mentions("reset by peer"))) {
    return "check that it is running; if it uses TLS, give --ca or write tls://HOST:PORT";
  }
  return "check the address and that it is running";
}

}  // namespace

Connection::Connection(Settings settings, Patience patience)
    : settings_(std::move(settings)), patience_(patience), channel_(open_channel(settings_)) {}

void Connection::repeat(const Attempt& attempt, Cost cost) {
  using Clock = std::chrono::steady_clock;
  Clock::time_point give_up;
  int broken_uploads = 0;
  for (bool is_first = true;; is_first = false) {
    const std::uint64_t answers_before = answers_;
    const Outcome outcome = make(attempt);
    if (!is_outage(outcome.status) && !outcome.broke_off) return check(outcome);
    if (outcome.broke_off && cost == Cost::kUpload && ++broken_uploads == kMaxBrokenUploads) check(outcome);
    const bool is_new_outage = is_first || answers_ != answers_before;
    if (is_new_outage) give_up = Clock::now() + (answers_ > 0 ? patience_.later : patience_.at_first);
    if (Clock::now() >= give_up) check(outcome);
    if (is_new_outage) print_line(stderr, "ldpm: no answer from the server; trying again");
    // Unless somebody waits on it, gRPC attends to a broken channel only every five seconds.
    const Clock::time_point next_try = Clock::now() + kRetryPause;
    channel_->WaitForConnected(std::chrono::system_clock::now() + kRetryPause);
    std::this_thread::sleep_until(next_try);
  }
}

Connection::Outcome Connection::make(const Attempt& attempt) {
  grpc::ClientContext context;
  if (!settings_.token.empty()) context.AddMetadata("authorization", "Bearer " + settings_.token);
  const grpc::Status status = attempt(context);
  if (status.ok()) note_answer();
  return {status, broke_off(status, context)};
}

void Connection::check(const Outcome& outcome) const {
  const grpc::Status& status = outcome.status;
  if (status.ok()) return;
  const std::string cause = status.error_message();
  if (outcome.broke_off) {
    throw Unreachable(
        fmt::format("the call to the server at {} broke off; if it is behind a proxy, check that proxy's "
                    "limits of time and size ({})",
                    settings_.server, cause));
  }
  if (is_outage(status)) {
    throw Unreachable(
        fmt::format("cannot reach the server at {}; {} ({})", settings_.server, remedy(settings_, cause), cause));
  }
  if (status.error_code() == grpc::UNIMPLEMENTED && cause.empty()) {
    throw std::runtime_error("the server at " + settings_.server + " does not know this command; update it");
  }
  if (status.error_code() == grpc::UNAUTHENTICATED) {
    throw std::runtime_error(fmt::format("the server at {} {}; run `ldpm login` with a valid one, or set LDPM_TOKEN",
                                         settings_.server,
                                         settings_.token.empty() ? "needs a token" : "refused the token"));
  }
  throw std::runtime_error(cause.empty() ? fmt::format("the server refused with gRPC status {}", +status.error_code())
                                         : cause);
}

}  // namespace ldpm
