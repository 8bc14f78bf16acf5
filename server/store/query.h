#pragma once

#include <SQLiteCpp/SQLiteCpp.h>
#include <google/protobuf/message_lite.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace ldpm {

// A statement with its values bound, in order. For the store's own files alone.
class SqlQuery : public SQLite::Statement {
 public:
  template <class... Values>
  SqlQuery(const SQLite::Database& database, const std::string& sql, const Values&... values)
      : Statement(database, sql) {
    (add(values), ...);
  }

  std::int64_t integer(const char* column) const { return getColumn(column).getInt64(); }
  std::string text(const char* column) const { return getColumn(column).getString(); }

  template <class Message>
  Message details() const {
    Message message;
    if (!message.ParseFromString(text("details"))) throw std::runtime_error("record " + text("id") + " is damaged");
    message.set_id(integer("id"));
    return message;
  }

  // What `read` makes of each row.
  template <class Read>
  auto all(const Read& read) {
    std::vector<decltype(read(*this))> items;
    while (executeStep()) items.push_back(read(*this));
    return items;
  }
  std::vector<std::uint64_t> ids() {
    return all([](const SqlQuery& row) -> std::uint64_t { return row.integer("id"); });
  }

  // The first column of the first row, or 0 if there is no row.
  std::int64_t scalar() { return executeStep() ? getColumn(0).getInt64() : 0; }

 private:
  template <class Value>
  void add(const Value& value) {
    if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      bind(++bound_, static_cast<std::int64_t>(value));
    } else if constexpr (std::is_base_of_v<google::protobuf::MessageLite, Value>) {
      const std::string bytes = value.SerializeAsString();
      bind(++bound_, static_cast<const void*>(bytes.data()), static_cast<int>(bytes.size()));
    } else {
      bind(++bound_, value);
    }
  }

  int bound_ = 0;
};

}  // namespace ldpm
