#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/connection/settings.h"

namespace ldpm {

enum ExitCode { kExitSuccess = 0, kExitFailure = 1, kExitBadInput = 2 };

struct Arguments {
  Settings connection;

  std::string job_file;
  std::vector<std::string> overrides;
  std::optional<std::string> seeds;
  std::vector<std::string> sweeps;
  std::string table_file;
  unsigned runs = 0;
  bool predict = false;
  bool report = false;
  std::string name;
  std::string request_id;
  unsigned threads = 0;
  int priority = 0;
  double time_limit = 0;  // s

  std::string selector;
  std::vector<std::string> states;
  std::string user;
  std::string page_token;
  std::size_t limit = 0;
  bool studies = false;
  bool fits = false;
  bool shared = false;
  std::string fit;

  std::string role = "user";
  std::string label;
  std::uint64_t token_id = 0;

  std::string data;
  std::uint16_t port = 0;

  std::string example = "cube-compression";
  bool list = false;

  std::string out;
  std::string picture;
  std::string snapshot;
  std::string face;
  std::string source;
  std::vector<std::string> readers;
  bool everyone = false;
  bool json = false;
  bool csv = false;
  bool follow = false;
};

ExitCode init_command(const Arguments& arguments);

// These take a job file.
ExitCode run_command(const Arguments& arguments);
ExitCode predict_command(const Arguments& arguments);
ExitCode fit_command(const Arguments& arguments);
ExitCode mesh_command(const Arguments& arguments);
ExitCode check_command(const Arguments& arguments);
ExitCode submit_command(const Arguments& arguments);

// These follow or change the jobs, the study or the fit that a selector names.
ExitCode watch_command(const Arguments& arguments);
ExitCode wait_command(const Arguments& arguments);
ExitCode cancel_command(const Arguments& arguments);
ExitCode delete_command(const Arguments& arguments);

// These only ask.
ExitCode status_command(const Arguments& arguments);
ExitCode list_command(const Arguments& arguments);
ExitCode get_command(const Arguments& arguments);
ExitCode report_command(const Arguments& arguments);
ExitCode logs_command(const Arguments& arguments);
ExitCode info_command(const Arguments& arguments);

// These write a file for a selector, or for a folder of results.
ExitCode write_report_command(const Arguments& arguments);
ExitCode cracks_command(const Arguments& arguments);

// These concern saved concretes, and who may read what.
ExitCode material_save_command(const Arguments& arguments);
ExitCode material_list_command(const Arguments& arguments);
ExitCode material_get_command(const Arguments& arguments);
ExitCode material_delete_command(const Arguments& arguments);
ExitCode share_command(const Arguments& arguments);
ExitCode unshare_command(const Arguments& arguments);
ExitCode list_shared_command(const Arguments& arguments);

// Serves the web client until it is interrupted.
ExitCode ui_command(const Arguments& arguments);

// These concern who may use a server.
ExitCode login_command(const Arguments& arguments);
ExitCode logout_command(const Arguments& arguments);
ExitCode user_add_command(const Arguments& arguments);
ExitCode user_list_command(const Arguments& arguments);
ExitCode user_set_role_command(const Arguments& arguments);
ExitCode user_disable_command(const Arguments& arguments);
ExitCode user_enable_command(const Arguments& arguments);
ExitCode token_create_command(const Arguments& arguments);
ExitCode token_list_command(const Arguments& arguments);
ExitCode token_revoke_command(const Arguments& arguments);

}  // namespace ldpm
