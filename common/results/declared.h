#pragma once

#include <optional>
#include <string_view>

namespace ldpm {

// One entry of a table of results, such as a figure of the summary. It is written as its name, and a name that the
// table lacks does not compile. The header that defines `Kind` also defines `table_of(const Kind*)`.
template <class Kind>
class Declared {
 public:
  consteval Declared(const char* name) : Declared(find(name).value()) {}  // NOLINT(google-explicit-constructor)

  // For a name that is read from a file.
  static constexpr std::optional<Declared> find(std::string_view name) {
    for (const Kind& kind : table_of(static_cast<const Kind*>(nullptr))) {
      if (kind.name == name) return Declared(&kind);
    }
    return std::nullopt;
  }

  constexpr const Kind* operator->() const { return kind_; }
  constexpr bool operator==(const Declared&) const = default;

 private:
  constexpr explicit Declared(const Kind* kind) : kind_(kind) {}

  const Kind* kind_;
};

}  // namespace ldpm
