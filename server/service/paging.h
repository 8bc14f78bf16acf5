#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "server/base/service_error.h"

namespace ldpm {

// One page of a list. Its token is the id that the last page ended on, so what is added meanwhile shifts nothing.
class Page {
 public:
  template <class Request>
  explicit Page(const Request& request)
      : size_(request.page_size() == 0 ? kDefaultSize : std::min(request.page_size(), kMaxSize)) {
    const std::string& token = request.page_token();
    if (token.empty()) return;
    const auto [stop, error] = std::from_chars(token.data(), token.data() + token.size(), last_id_);
    if (error != std::errc() || stop != token.data() + token.size() || last_id_ <= 0) {
      throw ServiceError(kInvalid, "page_token must be empty, or the next_page_token of an earlier answer");
    }
  }

  std::uint64_t after() const { return last_id_; }
  std::uint64_t before() const { return last_id_ > 0 ? last_id_ : std::numeric_limits<std::int64_t>::max(); }
  // One more than fits, which shows whether another page follows.
  unsigned count_to_fetch() const { return size_ + 1; }

  // Drops that one, and returns the next page's token.
  template <class Item, class IdOf>
  std::string trim(std::vector<Item>& items, const IdOf& id_of) const {
    if (items.size() <= size_) return "";
    items.pop_back();
    return std::to_string(id_of(items.back()));
  }

 private:
  static constexpr unsigned kDefaultSize = 100;
  static constexpr unsigned kMaxSize = 1000;

  unsigned size_;
  std::int64_t last_id_ = 0;
};

}  // namespace ldpm
