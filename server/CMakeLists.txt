include_directories(${PROJECT_SOURCE_DIR})
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(SQLiteCpp REQUIRED)

# Everything but the transports. It links no core code: only the worker does.
add_library(ldpm_service STATIC
  backup.cpp
  data_folder.cpp
  disk_room.cpp
  folder_lock.cpp
  log.cpp
  machine.cpp
  runner/local_runner.cpp
  runner/process.cpp
  runner/slurm_commands.cpp
  runner/slurm_folder.cpp
  runner/slurm_options.cpp
  runner/slurm_runner.cpp
  scheduler/job_files.cpp
  scheduler/job_updates.cpp
  scheduler/policy.cpp
  scheduler/scheduler.cpp
  scheduler/verdict.cpp
  service/curve_reader.cpp
  service/download.cpp
  service/housekeeper.cpp
  service/service.cpp
  service/session_jobs.cpp
  service/session_submit.cpp
  service/session_users.cpp
  service/table_reading.cpp
  service/task_pool.cpp
  service/tokens.cpp
  service/staged_job.cpp
  service/validator.cpp
  service/watch.cpp
  store/jobs.cpp
  store/log_room.cpp
  store/schema.cpp
  store/store.cpp
  store/users.cpp
  tls.cpp)
target_link_libraries(ldpm_service PUBLIC ldpm_common ldpm_rpc ldpm_spec SQLiteCpp
  PRIVATE ldpm_study_report ldpm_tables nlohmann_json::nlohmann_json OpenSSL::Crypto spdlog::spdlog SQLite::SQLite3)

add_executable(ldpm-server api/grpc_server.cpp api/socket_claim.cpp main.cpp options.cpp settings.cpp)
# Parsing arguments takes no time, and optimising the parser takes long.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(ldpm-server PRIVATE ldpm_gateway ldpm_job_file ldpm_service gRPC::grpc++_reflection CLI11::CLI11)

add_library(ldpm_study_report STATIC service/curve_alignment.cpp service/study_report.cpp)
target_link_libraries(ldpm_study_report PUBLIC ldpm_common ldpm_proto PRIVATE nlohmann_json::nlohmann_json)

add_subdirectory(gateway)
add_subdirectory(worker)
