find_package(nlohmann_json REQUIRED)

add_executable(declarations declarations.cpp)
target_link_libraries(declarations PRIVATE ldpm_job nlohmann_json::nlohmann_json)
target_compile_options(declarations PRIVATE -O0)
set_target_properties(declarations PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
