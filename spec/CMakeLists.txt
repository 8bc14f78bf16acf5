add_library(ldpm_spec STATIC concrete_keys.cpp conditions.cpp overlay.cpp problems.cpp schema.cpp schema_check.cpp toml_writer.cpp uploads.cpp)
ldpm_expose(ldpm_spec spec)
target_link_libraries(ldpm_spec PUBLIC ldpm_common ldpm_proto)

find_package(Boost REQUIRED)
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
ldpm_layer(ldpm_job_file spec/job_files PUBLIC ldpm_spec PRIVATE ldpm_tables Boost::headers)
target_include_directories(ldpm_job_file SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})

# A worker on another machine then needs no file but its job's.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS presets/published.toml presets/classes.toml)
file(READ presets/published.toml published)
file(READ presets/classes.toml classes)
file(CONFIGURE OUTPUT preset_text.h CONTENT "constexpr const char* kPresetText = R\"toml(@published@@classes@)toml\";\n" @ONLY)
target_include_directories(ldpm_job_file SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
