#include "client/cli/display/wording.h"

#include <fmt/format.h>

#include <cmath>

namespace ldpm {

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const double whole = std::round(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", std::floor(whole / 60), std::fmod(whole, 60));
  return fmt::format("{} h {} min", std::floor(whole / 3600), std::floor(std::fmod(whole, 3600) / 60));
}

std::string memory_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::ceil(bytes / 1e6)) : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::string force_text(double newtons) {
  if (std::abs(newtons) >= 1e6) return fmt::format("{:.4g} MN", newtons / 1e6);
  if (std::abs(newtons) >= 1e3) return fmt::format("{:.4g} kN", newtons / 1e3);
  return fmt::format("{:.4g} N", newtons);
}

std::string count_text(std::uint64_t count) {
  return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", count_text(count / 1000), count % 1000);
}

std::string title_text(std::string_view prefix, std::uint64_t id, const std::string& name) {
  return fmt::format("{}{}{}{}", prefix, id, name.empty() ? "" : ": ", name);
}

}  // namespace ldpm
