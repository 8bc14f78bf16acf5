find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(LibArchive REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(SQLiteCpp REQUIRED)
find_package(uriparser CONFIG REQUIRED char)

# Each layer may use those that it links. None links the core or the calibration: only the worker does.
ldpm_layer(ldpm_server_base server/base PUBLIC ldpm_common ldpm_rpc PRIVATE nlohmann_json::nlohmann_json spdlog::spdlog)
ldpm_layer(ldpm_config server/config PUBLIC ldpm_server_base PRIVATE ldpm_job_file CLI11::CLI11 OpenSSL::Crypto)
ldpm_layer(ldpm_store server/store PUBLIC ldpm_server_base SQLiteCpp PRIVATE SQLite::SQLite3)
ldpm_layer(ldpm_runner server/runner PUBLIC ldpm_server_base)
ldpm_layer(ldpm_scheduler server/scheduler PUBLIC ldpm_config ldpm_runner ldpm_store)
ldpm_layer(ldpm_service server/service PUBLIC ldpm_scheduler ldpm_spec
  PRIVATE ldpm_job_file Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json OpenSSL::Crypto)
ldpm_layer(ldpm_gateway server/gateway PUBLIC ldpm_service
  PRIVATE ldpm_job_file ldpm_report_files Boost::headers LibArchive::LibArchive nlohmann_json::nlohmann_json OpenSSL::SSL uriparser::uriparser)
ldpm_layer(ldpm_api server/api PUBLIC ldpm_service PRIVATE gRPC::grpc++_reflection uriparser::uriparser)

add_executable(ldpm-server main.cpp)
target_link_libraries(ldpm-server PRIVATE ldpm_api ldpm_gateway)

ldpm_layer(ldpm_calibration server/calibration PUBLIC ldpm_compile Eigen3::Eigen PRIVATE ldpm_job_file ldpm_tables nlohmann_json::nlohmann_json)
file(GLOB worker_sources CONFIGURE_DEPENDS worker/*.cpp)
add_executable(ldpm-worker ${worker_sources})
ldpm_expose(ldpm-worker server/worker)
target_link_libraries(ldpm-worker PRIVATE ldpm_job ldpm_job_file ldpm_calibration ldpm_report_pages ldpm_tables spdlog::spdlog)

# These only parse arguments or pass messages on, and optimising them takes long.
set_source_files_properties(api/grpc_server.cpp config/options.cpp worker/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB_RECURSE examples RELATIVE ${PROJECT_SOURCE_DIR}/examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*)
list(FILTER examples EXCLUDE REGEX "^python/")
foreach(name ${examples})
  configure_file(${PROJECT_SOURCE_DIR}/examples/${name} ${PROJECT_BINARY_DIR}/share/ldpm/examples/${name} COPYONLY)
endforeach()
