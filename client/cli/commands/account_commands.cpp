#include <fmt/core.h>

#include "client/cli/commands/commands.h"
#include "client/cli/connection/client.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/terminal.h"
#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {
namespace {

using Users = v1::UserService::Stub;

Connection connect(const Arguments& arguments) { return {required_settings(arguments.connection), {}}; }

v1::User::Role role_of(const Arguments& arguments) {
  return arguments.role == "admin" ? v1::User::ADMIN : v1::User::USER;
}

std::string role_word(const v1::User& user) { return lower_case(v1::User::Role_Name(user.role())); }

ExitCode show_new_token(const Arguments& arguments, const v1::Token& token) {
  print_line(stderr,
             fmt::format("Token {} of {}, for `ldpm login`. It cannot be shown again.", token.id(), token.user()));
  arguments.json ? print_json(token) : print_line(stdout, token.secret());
  return kExitSuccess;
}

ExitCode update_user(const Arguments& arguments, v1::User::Role role, std::optional<bool> disabled) {
  v1::UpdateUserRequest request;
  request.set_name(arguments.user);
  request.set_role(role);
  if (disabled) request.set_disabled(*disabled);
  const v1::User user = connect(arguments).ask(&Users::UpdateUser, request);
  print_line(stderr, fmt::format("{} is {}, with the role {}", user.name(), user.disabled() ? "disabled" : "enabled",
                                 role_word(user)));
  return kExitSuccess;
}

}  // namespace

ExitCode login_command(const Arguments& arguments) {
  Settings flags = arguments.connection;
  if (load_settings(flags).server.empty()) throw InputError::at_key("login", "needs a server: ldpm login HOST:PORT");
  const std::string typed = read_secret("Token: ");
  flags.token = trimmed(decode_text(typed, "the token"));
  if (flags.token.empty()) throw InputError::at_key("login", "needs a token; type it, or pipe it to standard input");
  const Settings settings = load_settings(flags);
  const v1::User user = Client(settings).self();
  save_config(settings);
  print_line(stderr, fmt::format("Logged in to {} as {} ({}); saved in {}", settings.server, user.name(),
                                 role_word(user), config_path().string()));
  const Settings in_force = load_settings({});
  if (in_force.server != settings.server || in_force.token != settings.token) {
    print_line(stderr, "warning: LDPM_SERVER or LDPM_TOKEN is set, and comes before this login");
  }
  return kExitSuccess;
}

ExitCode logout_command(const Arguments& /*arguments*/) {
  const bool was_logged_in = std::filesystem::remove(config_path());
  print_line(stderr,
             was_logged_in ? "Logged out. The token stays valid until it is revoked" : "You were not logged in");
  return kExitSuccess;
}

ExitCode user_add_command(const Arguments& arguments) {
  v1::CreateUserRequest request;
  request.set_name(arguments.user);
  request.set_role(role_of(arguments));
  return show_new_token(arguments, connect(arguments).ask(&Users::CreateUser, request, Connection::Retry::kNever));
}

ExitCode user_list_command(const Arguments& arguments) {
  const auto users = connect(arguments).collect<v1::User>(&Users::ListUsers, &v1::ListUsersResponse::users).items;
  if (arguments.json) {
    print_json_array(users);
    return kExitSuccess;
  }
  constexpr std::string_view kRow = "{:<5}  {:<8}  {}";
  print_line(stdout, fmt::format(kRow, "ROLE", "STATE", "NAME"));
  for (const v1::User& user : users) {
    print_line(stdout, fmt::format(kRow, role_word(user), user.disabled() ? "disabled" : "enabled", user.name()));
  }
  return kExitSuccess;
}

ExitCode user_set_role_command(const Arguments& arguments) {
  return update_user(arguments, role_of(arguments), std::nullopt);
}

ExitCode user_disable_command(const Arguments& arguments) {
  return update_user(arguments, v1::User::ROLE_UNSPECIFIED, true);
}

ExitCode user_enable_command(const Arguments& arguments) {
  return update_user(arguments, v1::User::ROLE_UNSPECIFIED, false);
}

ExitCode token_create_command(const Arguments& arguments) {
  v1::CreateTokenRequest request;
  request.set_user(arguments.user);
  request.set_label(arguments.label);
  return show_new_token(arguments, connect(arguments).ask(&Users::CreateToken, request, Connection::Retry::kNever));
}

ExitCode token_list_command(const Arguments& arguments) {
  v1::ListTokensRequest request;
  request.set_user(arguments.user);
  const auto tokens =
      connect(arguments).collect<v1::Token>(&Users::ListTokens, &v1::ListTokensResponse::tokens, request).items;
  if (arguments.json) {
    print_json_array(tokens);
    return kExitSuccess;
  }
  constexpr std::string_view kRow = "{:>6}  {:<7}  {:<19}  {:<12}  {}";
  print_line(stdout, fmt::format(kRow, "ID", "STATE", "CREATED", "USER", "LABEL"));
  for (const v1::Token& token : tokens) {
    print_line(stdout, fmt::format(kRow, token.id(), token.revoked() ? "revoked" : "valid",
                                   local_time(token.create_time()), token.user(), token.label()));
  }
  return kExitSuccess;
}

ExitCode token_revoke_command(const Arguments& arguments) {
  const v1::Token token = connect(arguments).ask_about(&Users::RevokeToken, arguments.token_id);
  print_line(stderr, fmt::format("Token {} of {} is revoked", token.id(), token.user()));
  return kExitSuccess;
}

}  // namespace ldpm
