#include "report/pages/view_snapshot.h"

#include <cstdint>
#include <cstring>
#include <nlohmann/json.hpp>

#include "common/input_error.h"

namespace ldpm {
namespace {

class ViewReader {
 public:
  explicit ViewReader(std::string_view bytes) {
    constexpr std::string_view kMagic = "LDPMVIEW";
    if (!bytes.starts_with(kMagic)) throw std::out_of_range("no view file");
    data_ = bytes.substr(kMagic.size());
    const std::size_t length = stored<std::uint32_t>(0, 1)[0];
    header_ = nlohmann::json::parse(data_.substr(sizeof(std::uint32_t), length));
    data_ = data_.substr(sizeof(std::uint32_t) + length);
  }

  // Empty if the file has no such array.
  template <class Value>
  std::vector<Value> raw(const char* name) const {
    if (!header_.at("arrays").contains(name)) return {};
    const nlohmann::json& entry = header_.at("arrays").at(name);
    return stored<Value>(entry.at("offset"), entry.at("length"));
  }

  std::vector<float> scaled(const char* name) const {
    const std::vector<std::uint16_t> steps = raw<std::uint16_t>(name);
    if (steps.empty()) return {};
    const float low = header_.at("arrays").at(name).at("low");
    const float step = header_.at("arrays").at(name).at("step");
    std::vector<float> values(steps.size());
    for (std::size_t i = 0; i < steps.size(); ++i) values[i] = low + step * static_cast<float>(steps[i]);
    return values;
  }

 private:
  template <class Value>
  std::vector<Value> stored(std::size_t offset, std::size_t count) const {
    if (count > data_.substr(offset).size() / sizeof(Value)) throw std::out_of_range("an array passes the end");
    std::vector<Value> values(count);
    if (count > 0) std::memcpy(values.data(), data_.data() + offset, count * sizeof(Value));
    return values;
  }

  nlohmann::json header_;
  std::string_view data_;
};

}  // namespace

ViewSnapshot read_view(std::string_view bytes, const std::string& file) {
  try {
    const ViewReader reader(bytes);
    ViewSnapshot snapshot{
        {}, reader.scaled("facet_corners"), reader.scaled("crack_opening"), reader.scaled("bars_ends")};
    const std::vector<float> nodes = reader.scaled("node_position");
    for (const std::size_t node : reader.raw<std::uint32_t>("skin")) {
      for (std::size_t axis = 0; axis < 3; ++axis) snapshot.skin.push_back(nodes.at(3 * node + axis));
    }
    if (!snapshot.skin.empty() && snapshot.skin.size() % 9 == 0 &&
        snapshot.facets.size() == 9 * snapshot.openings.size())
      return snapshot;
  } catch (const std::out_of_range&) {
  } catch (const nlohmann::json::exception&) {
  }
  throw InputError::in_file(file, 0, "is damaged; get the results again");
}

}  // namespace ldpm
