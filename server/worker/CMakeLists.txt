add_executable(ldpm-worker main.cpp status_file.cpp)
target_link_libraries(ldpm-worker PRIVATE ldpm_job spdlog::spdlog)
