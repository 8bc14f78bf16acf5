#pragma once

#include <optional>

#include "ldpm/v1/library.pb.h"
#include "server/service/session.h"

namespace ldpm {

class Concretes : public Operations {
 public:
  using Operations::Operations;

  // Checks.
  v1::Concrete save(const v1::SaveConcreteRequest& request) const;
  v1::Concrete get(const v1::ConcreteRequest& request) const { return find(request, Store::Detail::kAll); }
  v1::ConcreteList list(const v1::ListAllRequest& request = {}) const;
  v1::Concrete remove(const v1::ConcreteRequest& request) const;

  // With the keys of the saved concrete that its preset names, if it names one. A preset that is neither saved nor
  // built in is left for the check to refuse.
  v1::JobSpec fill(const v1::JobSpec& job) const;
  v1::FitSpec fill(v1::FitSpec fit) const;
  // The same, but a refusal becomes a problem.
  std::optional<v1::JobSpec> try_to_fill(const v1::JobSpec& job,
                                         google::protobuf::RepeatedPtrField<v1::Problem>& problems) const;

 private:
  v1::Concrete find(const v1::ConcreteRequest& request, Store::Detail detail) const;
  // Throws InputError if the name is ambiguous, or that version is missing.
  std::optional<v1::Concrete> named(const std::string& preset, Store::Detail detail) const;
  v1::JobSpec with_saved_keys(const v1::JobSpec& job) const;
  void require_usable(const v1::JobSpec& keys) const;
};

}  // namespace ldpm
