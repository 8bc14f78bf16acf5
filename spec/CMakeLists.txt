add_library(ldpm_spec STATIC conditions.cpp keys.cpp problems.cpp schema.cpp schema_check.cpp toml_writer.cpp uploads.cpp)
ldpm_expose(ldpm_spec spec)
target_link_libraries(ldpm_spec PUBLIC ldpm_common ldpm_proto)

# Only clients and the gateway read job files.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
add_library(ldpm_job_file STATIC
  examples.cpp job_file.cpp local_files.cpp overrides.cpp selector.cpp study_plan.cpp table_reader.cpp toml_parser.cpp
  toml_screen.cpp units.cpp value_reader.cpp)
target_include_directories(ldpm_job_file SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
target_link_libraries(ldpm_job_file PUBLIC ldpm_spec)
