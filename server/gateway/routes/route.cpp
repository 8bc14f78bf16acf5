#include "server/gateway/routes/route.h"

#include <fmt/core.h>

#include "server/gateway/routes/pooled_exchange.h"

namespace ldpm {
namespace {

// Some clients send "{}" where no body is needed.
constexpr std::size_t kIgnoredBodyBytes = 4 << 10;

class SmallExchange : public Exchange {
 public:
  SmallExchange(std::size_t max_bytes, std::function<void(std::string, const Reply&)> answer)
      : max_bytes_(std::max(max_bytes, kIgnoredBodyBytes)), answer_(std::move(answer)) {}

  void require_room_for(std::uint64_t bytes) const { require_body_within(bytes, max_bytes_); }
  void receive(std::string_view piece) override {
    require_room_for(body_.size() + piece.size());
    body_ += piece;
  }
  void finish(Reply reply) override { answer_(std::move(body_), reply); }

 private:
  std::size_t max_bytes_;
  std::function<void(std::string, const Reply&)> answer_;
  std::string body_;
};

class SlowExchange : public PooledExchange {
 public:
  SlowExchange(const Call& call, TaskPool& pool, std::size_t max_bytes, std::function<Response(const Call&)> answer)
      : PooledExchange(call, pool), max_bytes_(std::max(max_bytes, kIgnoredBodyBytes)), answer_(std::move(answer)) {
    make_room_for(call.request.announced_bytes);
  }

  void receive(std::string_view piece) override {
    make_room_for(call_.body.size() + piece.size());
    call_.body += piece;
  }

  // A request to cancel or delete is carried out even if nobody waits for it.
  void abandon() override {
    if (max_bytes_ > kIgnoredBodyBytes || call_.request.method == "GET") PooledExchange::abandon();
  }

 private:
  void make_room_for(std::uint64_t bytes) {
    require_body_within(bytes, max_bytes_);
    seat_.grow_to(bytes);
  }

  Response conclude() override { return answer_(call_); }

  std::size_t max_bytes_;
  std::function<Response(const Call&)> answer_;
};

}  // namespace

void require_body_within(std::uint64_t bytes, std::uint64_t max_bytes) {
  if (bytes <= max_bytes) return;
  throw HttpError(413, fmt::format("the body is larger than this route's limit of {} KiB", max_bytes >> 10));
}

std::shared_ptr<Exchange> with_body(const Request& request, std::size_t max_bytes,
                                    std::function<void(std::string, const Reply&)> answer) {
  auto exchange = std::make_shared<SmallExchange>(max_bytes, std::move(answer));
  exchange->require_room_for(request.announced_bytes);
  return exchange;
}

Handler deferred(std::function<void(const Call&, const Reply&)> answer) {
  return [answer = std::move(answer)](const Call& call) {
    return with_body(call.request, 0, [=](const std::string&, const Reply& reply) {
      call.session.confirm();
      answer(call, reply);
    });
  };
}

Handler quick(std::function<Response(const Call&)> answer) {
  return deferred([answer = std::move(answer)](const Call& call, const Reply& reply) { reply(answer(call)); });
}

Handler slow(std::function<Response(const Call&)> answer, std::size_t max_body_bytes) {
  return [answer = std::move(answer), max_body_bytes](const Call& call) {
    return std::make_shared<SlowExchange>(call, call.service.slow_tasks(), max_body_bytes, answer);
  };
}

Handler checked(std::function<Response(const Call&)> answer, std::size_t max_body_bytes) {
  return [answer = std::move(answer), max_body_bytes](const Call& call) {
    return std::make_shared<SlowExchange>(call, call.service.check_tasks(), max_body_bytes, answer);
  };
}

}  // namespace ldpm
