#include "server/gateway/routes/route.h"

#include <fmt/core.h>

#include "server/gateway/http/responses.h"

namespace ldpm {
namespace {

// Some clients send "{}" where no body is needed.
constexpr std::size_t kIgnoredBodyBytes = 4 << 10;

class SmallExchange : public Exchange {
 public:
  SmallExchange(std::size_t max_bytes, std::function<void(std::string, const Reply&)> answer)
      : max_bytes_(std::max(max_bytes, kIgnoredBodyBytes)), answer_(std::move(answer)) {}

  void require_room_for(std::uint64_t bytes) const {
    if (bytes <= max_bytes_) return;
    throw HttpError(413, fmt::format("the body is larger than this route's limit of {} KiB", max_bytes_ >> 10));
  }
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

}  // namespace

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
    return with_body(call.request, max_body_bytes, [=](std::string body, const Reply& reply) {
      call.session.confirm();
      const auto whole = std::make_shared<Call>(call);
      whole->body = std::move(body);
      call.service.slow_tasks().post(call.session.user_id(),
                                     [=] { reply(response_of([&] { return answer(*whole); })); });
    });
  };
}

}  // namespace ldpm
