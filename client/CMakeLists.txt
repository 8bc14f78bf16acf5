include_directories(${PROJECT_SOURCE_DIR})
find_package(CLI11 REQUIRED)

# What needs no server, so that its tests link no gRPC.
add_library(ldpm_cli_support STATIC
  cli/completion.cpp cli/log_tail.cpp cli/plot.cpp cli/result_folder.cpp cli/settings.cpp cli/study_files.cpp
  cli/terminal.cpp cli/wording.cpp)
target_link_libraries(ldpm_cli_support PUBLIC ldpm_job_file)

add_executable(ldpm
  cli/account_commands.cpp cli/client.cpp cli/command_line.cpp cli/connection.cpp cli/control_commands.cpp
  cli/init_command.cpp cli/interrupt.cpp cli/job_commands.cpp cli/main.cpp cli/private_server.cpp cli/progress_view.cpp
  cli/query_commands.cpp cli/reports.cpp cli/selection.cpp cli/studies.cpp cli/study_reports.cpp cli/ui_command.cpp)
target_link_libraries(ldpm PRIVATE ldpm_cli_support ldpm_rpc CLI11::CLI11)
# Parsing arguments takes no time, and optimising the parser takes long.
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(web)
