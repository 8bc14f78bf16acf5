#pragma once

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <variant>

namespace ldpm {

// Saves to a checkpoint or loads from one, so that a virtual function can list its state once for both.
class StateArchive {
 public:
  template <class Cereal>
  explicit StateArchive(Cereal* archive) : archive_(archive) {}

  bool is_loading() const { return archive_.index() == 0; }

  template <class... Values>
  void operator()(Values&... values) {
    std::visit([&](auto* archive) { (*archive)(values...); }, archive_);
  }

 private:
  std::variant<cereal::PortableBinaryInputArchive*, cereal::PortableBinaryOutputArchive*> archive_;
};

}  // namespace ldpm
