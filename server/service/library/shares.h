#pragma once

#include "ldpm/v1/library.pb.h"
#include "server/service/session.h"

namespace ldpm {

// Who may read what is another's.
class Shares : public Operations {
 public:
  using Operations::Operations;

  v1::Sharing get(const v1::Item& item) const;
  // Slow.
  v1::Sharing change(const v1::SharingChange& change) const;
  v1::ItemList list(const v1::ListAllRequest& request = {}) const;

 private:
  // With its name and its owner. Throws unless the caller may read it.
  v1::Item described(v1::Item::Kind kind, std::uint64_t id) const;
  v1::Item owned(const v1::Item& item) const;
};

}  // namespace ldpm
