add_library(ldpm_spec STATIC problems.cpp schema.cpp schema_check.cpp toml_writer.cpp uploads.cpp)
target_link_libraries(ldpm_spec PUBLIC ldpm_common ldpm_proto)
