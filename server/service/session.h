#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/scheduler/scheduler.h"
#include "server/service/fits/fit_driver.h"
#include "server/service/uploads/validator.h"
#include "server/store/housekeeper.h"

namespace ldpm {

// What all calls work on.
struct Backend {
  const DataFolder& data;
  Store& store;
  Scheduler& scheduler;
  const ServerOptions& options;
  Validator validator{options};
  Housekeeper housekeeper{data, store, options.expire_days};
  FitDriver fit_driver{data, store, scheduler, options};
  // Rises whenever someone may have lost a right.
  std::atomic<std::uint64_t> access_changes = 0;
};

// A caller who has signed in. One thread at a time may use it; copies are cheap.
class Session {
 public:
  std::int64_t user_id() const { return user_.id; }
  // Throws if the token has been revoked, its cookie signed out or its user changed since sign_in. Feeds and uploads
  // call it as they go.
  void confirm() const;

 private:
  friend class Operations;
  friend class Service;
  // Throws unless the token is valid.
  Session(Backend& backend, std::string_view token, std::string cookie_id);

  Backend* backend_;
  User user_;
  std::string token_hash_;
  std::string cookie_id_;
  mutable std::uint64_t confirmed_at_;
};

// The base of Jobs, Studies, Fits and the like: what one caller may do with one subject. Refusals are thrown as
// ServiceError.
class Operations {
 public:
  explicit Operations(const Session& session) : session_(session), backend_(*session.backend_) {}

 protected:
  const User& caller() const { return session_.user_; }
  bool reaches(const std::string& owner) const { return caller().admin || owner == caller().name; }
  bool is_shared(v1::Item::Kind kind, std::uint64_t id) const {
    return id != 0 && backend_.store.is_shared_with(caller().id, kind, id);
  }
  // For a change to what the caller may read. `what` is such as "job 3".
  void require_owner(const std::string& owner, const std::string& what) const;
  // Has every open stream check its caller's rights again.
  void announce_access_change() const;

  Session session_;
  Backend& backend_;
};

}  // namespace ldpm
