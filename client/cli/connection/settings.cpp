#include "client/cli/connection/settings.h"

#include <arpa/inet.h>

#include <algorithm>
#include <cstdlib>

#include "common/files.h"
#include "common/input_error.h"
#include "common/text.h"
#include "spec/job_files/toml_parser.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

constexpr std::string_view kTlsPrefix = "tls://";

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return std::string(trimmed(value != nullptr ? value : ""));
}

void fill_in(std::string& setting, const std::string& fallback) {
  if (setting.empty()) setting = fallback;
}

// Only plain forms count: gRPC also reads lists of addresses and URIs, which may lead anywhere.
bool is_loopback(const std::string& address) {
  const std::size_t colon = address.rfind(':');
  if (colon == std::string::npos || address.find_first_not_of("0123456789", colon + 1) != std::string::npos)
    return false;
  const std::string host = lower_case(address.substr(0, colon));
  in_addr number{};
  if (::inet_pton(AF_INET, host.c_str(), &number) == 1) return ntohl(number.s_addr) >> 24 == IN_LOOPBACKNET;
  return host == "localhost" || host == "[::1]";
}

}  // namespace

bool Settings::uses_tls() const {
  if (server.starts_with("unix:") || server.starts_with("unix-abstract:")) return false;
  return server.starts_with(kTlsPrefix) || !ca.empty() || !(insecure || is_loopback(server));
}

std::string Settings::target() const { return server.substr(server.starts_with(kTlsPrefix) ? kTlsPrefix.size() : 0); }

std::filesystem::path config_path() {
  const std::string folder = environment("XDG_CONFIG_HOME");
  return std::filesystem::path(folder.empty() ? environment("HOME") + "/.config" : folder) / "ldpm" / "config.toml";
}

Settings read_config() {
  Settings settings;
  std::error_code ignored;
  if (!std::filesystem::exists(config_path(), ignored)) return settings;
  for (const TomlValue& item : read_toml_file(config_path()).items) {
    const std::string key = normal_key(item.key);
    if (key == "insecure") {
      if (item.kind != TomlValue::Kind::kBoolean)
        throw InputError::in_file(item.place.text, 0, "insecure must be true or false");
      settings.insecure = item.integer != 0;
      continue;
    }
    if (key != "server" && key != "token" && key != "ca") {
      throw InputError::in_file(item.place.text, 0, item.key + " is not a key; use server, token, ca or insecure");
    }
    if (item.kind != TomlValue::Kind::kText)
      throw InputError::in_file(item.place.text, 0, key + " must be text in quotes");
    (key == "server" ? settings.server : key == "ca" ? settings.ca : settings.token) = trimmed(item.text);
  }
  if (!settings.ca.empty()) settings.ca = config_path().parent_path() / settings.ca;
  return settings;
}

void save_config(const Settings& settings) {
  std::string text = "server = " + toml_string(settings.server) + "\n";
  if (!settings.token.empty()) text += "token = " + toml_string(settings.token) + "\n";
  if (!settings.ca.empty()) text += "ca = " + toml_string(std::filesystem::absolute(settings.ca).string()) + "\n";
  if (settings.insecure) text += "insecure = true\n";
  std::filesystem::create_directories(config_path().parent_path());
  std::filesystem::remove(config_path() += ".part");  // One that was left would keep its own mode.
  replace_file(config_path(), text, Durability::kSurvivesPowerLoss, 0600);
}

Settings load_settings(const Settings& flags) {
  Settings settings = flags;
  fill_in(settings.server, environment("LDPM_SERVER"));
  fill_in(settings.token, environment("LDPM_TOKEN"));
  fill_in(settings.ca, environment("LDPM_CA"));
  settings.insecure = settings.insecure || environment("LDPM_INSECURE") == "1";
  const Settings config = read_config();
  fill_in(settings.server, config.server);
  // What was saved for one server does not apply to another.
  if (config.server.empty() || config.server == settings.server) {
    fill_in(settings.token, config.token);
    fill_in(settings.ca, config.ca);
    settings.insecure = settings.insecure || config.insecure;
  }
  if (!std::ranges::all_of(settings.token, [](char letter) { return letter > ' ' && letter <= '~'; })) {
    throw InputError::at_key("the token", "holds a space or a character that no token has; copy it again");
  }
  if (settings.server.starts_with("http://") || settings.server.starts_with("https://")) {
    throw InputError::at_key("the server's address", "must be HOST:PORT or unix:PATH, not " + settings.server);
  }
  return settings;
}

Settings required_settings(const Settings& flags) {
  Settings settings = load_settings(flags);
  if (!settings.server.empty()) return settings;
  throw std::runtime_error(
      "no server is configured; run `ldpm login HOST:PORT`, or set LDPM_SERVER and LDPM_TOKEN. `ldpm run`, `mesh` and "
      "`check` need no server");
}

}  // namespace ldpm
