find_package(CLI11 REQUIRED)

# Each layer may use those before it, and none after.
ldpm_layer(ldpm_display client/cli/display PUBLIC ldpm_job_file ldpm_report_files ldpm_rpc)
ldpm_layer(ldpm_connection client/cli/connection PUBLIC ldpm_display)
ldpm_layer(ldpm_commands client/cli/commands PUBLIC ldpm_connection PRIVATE CLI11::CLI11)
# Parsing arguments takes no time, and optimising the parser takes long.
set_source_files_properties(cli/commands/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(ldpm cli/main.cpp)
target_link_libraries(ldpm PRIVATE ldpm_commands)

add_subdirectory(python)
add_subdirectory(web)
