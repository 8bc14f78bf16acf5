#include "client/cli/settings.h"

#include <algorithm>
#include <cstdlib>

#include "common/input_error.h"
#include "common/text.h"
#include "spec/toml_parser.h"

namespace ldpm {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return std::string(trimmed(value != nullptr ? value : ""));
}

Settings read_config(const std::filesystem::path& path) {
  Settings settings;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return settings;
  for (const TomlValue& item : read_toml_file(path).items) {
    const std::string key = normal_key(item.key);
    if (key != "server" && key != "token") {
      throw InputError::in_file(item.place, 0, item.key + " is not a key; use server or token");
    }
    if (item.kind != TomlValue::Kind::kText) throw InputError::in_file(item.place, 0, key + " must be text in quotes");
    (key == "server" ? settings.server : settings.token) = trimmed(item.text);
  }
  return settings;
}

}  // namespace

std::filesystem::path config_path() {
  const std::string folder = environment("XDG_CONFIG_HOME");
  return std::filesystem::path(folder.empty() ? environment("HOME") + "/.config" : folder) / "ldpm" / "config.toml";
}

Settings load_settings() {
  Settings settings{environment("LDPM_SERVER"), environment("LDPM_TOKEN")};
  if (settings.server.empty() || settings.token.empty()) {
    const Settings config = read_config(config_path());
    if (settings.server.empty()) settings.server = config.server;
    // A token that was saved for one server is not shown to another.
    if (settings.token.empty() && (config.server.empty() || config.server == settings.server)) {
      settings.token = config.token;
    }
  }
  if (!std::ranges::all_of(settings.token, [](char letter) { return letter > ' ' && letter <= '~'; })) {
    throw InputError::at_key("the token", "holds a space or a character that no token has; copy it again");
  }
  if (settings.server.starts_with("http://") || settings.server.starts_with("https://")) {
    throw InputError::at_key("the server's address", "must be HOST:PORT or unix:PATH, not " + settings.server);
  }
  return settings;
}

Settings required_settings() {
  Settings settings = load_settings();
  if (!settings.server.empty()) return settings;
  throw std::runtime_error("no server is configured; set LDPM_SERVER and LDPM_TOKEN, or server and token in " +
                           config_path().string() + ". `ldpm run`, `mesh` and `check` need no server");
}

}  // namespace ldpm
