#include "server/service/library/shares.h"

#include <fmt/format.h>

#include "common/text.h"
#include "server/base/log.h"
#include "server/service/fits/fits.h"
#include "server/service/jobs/jobs.h"
#include "server/service/library/comparisons.h"
#include "server/service/library/concretes.h"
#include "server/service/studies/studies.h"

namespace ldpm {

static std::string title_of_item(const v1::Item& item) {
  return fmt::format("{} {}", lower_case(v1::Item::Kind_Name(item.kind())), item.id());
}

v1::Item Shares::described(v1::Item::Kind kind, std::uint64_t id) const {
  const auto item_of = [&](const auto& subject) {
    v1::Item item;
    item.set_kind(kind);
    item.set_id(id);
    item.set_name(subject.name());
    item.set_owner(subject.owner());
    return item;
  };
  v1::ConcreteRequest concrete;
  concrete.set_id(id);
  switch (kind) {
    case v1::Item::JOB:
      return item_of(Jobs(session_).find(id));
    case v1::Item::STUDY:
      return item_of(Studies(session_).get(id));
    case v1::Item::FIT:
      return item_of(Fits(session_).get(id));
    case v1::Item::CONCRETE:
      return item_of(Concretes(session_).get(concrete));
    case v1::Item::COMPARISON:
      return item_of(Comparisons(session_).get(id));
    default:
      throw ServiceError(kInvalid, "the item's kind must be JOB, STUDY, FIT, CONCRETE or COMPARISON");
  }
}

v1::Item Shares::owned(const v1::Item& item) const {
  v1::Item found = described(item.kind(), item.id());
  require_owner(found.owner(), title_of_item(item));
  return found;
}

v1::Sharing Shares::get(const v1::Item& item) const {
  const v1::Item found = owned(item);
  v1::Sharing sharing = backend_.store.sharing_of(found);
  *sharing.mutable_item() = found;
  return sharing;
}

v1::Sharing Shares::change(const v1::SharingChange& change) const {
  constexpr int kMostNames = 1000;
  if (change.add_size() + change.remove_size() > kMostNames)
    throw ServiceError(kOverLimit, fmt::format("one change may name {} users", kMostNames));
  const v1::Item item = owned(change.item());
  // A right can be taken back even on a full disk.
  backend_.data.room().with_reserve([&] { backend_.store.change_sharing(change); });
  announce_access_change();
  log_info("sharing changed", {{"item", title_of_item(item)}, {"user", caller().name}});
  return get(item);
}

v1::ItemList Shares::list(const v1::ListAllRequest& /*request*/) const {
  constexpr unsigned kMostOfAKind = 1000;
  v1::ItemList answer;
  for (const v1::Item::Kind kind :
       {v1::Item::COMPARISON, v1::Item::CONCRETE, v1::Item::FIT, v1::Item::STUDY, v1::Item::JOB}) {
    for (const std::uint64_t id : backend_.store.shared_ids(caller().id, kind, kMostOfAKind)) {
      try {
        if (v1::Item item = described(kind, id); item.owner() != caller().name) *answer.add_items() = std::move(item);
      } catch (const ServiceError& error) {
        if (error.kind != kNotFound) throw;  // Otherwise it has just been deleted or taken back.
      }
    }
  }
  return answer;
}

}  // namespace ldpm
