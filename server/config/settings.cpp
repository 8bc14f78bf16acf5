#include "server/config/settings.h"

#include <algorithm>
#include <cstdlib>

#include "common/input_error.h"
#include "common/text.h"
#include "spec/job_files/toml_parser.h"
#include "spec/job_files/value_reader.h"

namespace ldpm {
namespace {

std::string text_of(const TomlValue& value) {
  using enum TomlValue::Kind;
  if (value.kind == kText) return value.text;
  if (value.kind == kInteger || value.kind == kReal || value.kind == kBoolean) return shown(value);
  throw InputError::in_file(value.place.text, 0, "a setting must be text in quotes, a number, true or false");
}

}  // namespace

std::vector<Setting> settings_in_file(const std::filesystem::path& file, std::span<const std::string> flags) {
  std::vector<Setting> settings;
  for (const TomlValue& item : read_toml_file(file).items) {
    const auto flag = std::ranges::find(flags, normal_key(item.key), normal_key);
    if (flag == flags.end()) {
      const std::optional<std::string> nearest = nearest_word(item.key, flags);
      throw InputError::in_file(
          item.place.text, 0,
          item.key + " is not a setting; " + (nearest ? "did you mean " + *nearest + "?" : "see ldpm-server --help"));
    }
    if (std::ranges::count(settings, *flag, &Setting::flag) > 0)
      throw InputError::in_file(item.place.text, 0, item.key + " is given twice; keep one");
    for (const TomlValue& value : item.kind == TomlValue::Kind::kList ? item.items : std::vector{item}) {
      settings.push_back({*flag, text_of(value), item.place.text});
    }
  }
  return settings;
}

std::vector<Setting> settings_in_environment(std::span<const std::string> flags) {
  std::vector<Setting> settings;
  for (const std::string& flag : flags) {
    std::string name = "LDPM_SERVER_";
    for (const char letter : flag) name += letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
    if (const char* value = std::getenv(name.c_str()); value != nullptr && *value != '\0')
      settings.push_back({flag, value, name});
  }
  return settings;
}

}  // namespace ldpm
