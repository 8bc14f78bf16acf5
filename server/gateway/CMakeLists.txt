find_package(Boost 1.74 REQUIRED)
find_package(ZLIB REQUIRED)

add_library(ldpm_gateway STATIC
  http_server.cpp catalog.cpp gateway.cpp job_routes.cpp job_text.cpp json_input.cpp metrics.cpp multipart.cpp
  responses.cpp route.cpp session_cookie.cpp table_routes.cpp upload_routes.cpp url.cpp zip_writer.cpp)
target_link_libraries(ldpm_gateway PUBLIC ldpm_service
  PRIVATE ldpm_job_file Boost::headers nlohmann_json::nlohmann_json OpenSSL::SSL ZLIB::ZLIB)
# These only pass messages on, and optimising them takes long.
set_source_files_properties(catalog.cpp gateway.cpp job_routes.cpp json_input.cpp responses.cpp upload_routes.cpp
  PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB examples LIST_DIRECTORIES false CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*)
foreach(example ${examples})
  cmake_path(GET example FILENAME name)
  configure_file(${example} ${PROJECT_BINARY_DIR}/share/ldpm/examples/${name} COPYONLY)
endforeach()
