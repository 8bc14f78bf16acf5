find_package(uriparser CONFIG REQUIRED char)

add_custom_target(fuzzers)

# ldpm_fuzzer(NAME [SOURCES ...] LIBRARIES ...). Outside the fuzz preset a target is only compiled, so that it stays
# current and is linted.
function(ldpm_fuzzer name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  set(target ${name}_fuzzer)
  if(LDPM_FUZZ)
    add_executable(${target} ${target}.cpp ${arg_SOURCES} ../support/scratch_folder.cpp)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers ${target})
  else()
    add_library(${target} OBJECT ${target}.cpp)
    target_compile_options(${target} PRIVATE -O0)
  endif()
  target_link_libraries(${target} PRIVATE ldpm_fuzz_entry ldpm_common ${arg_LIBRARIES})
endfunction()

add_library(ldpm_fuzz_entry OBJECT fuzz_target.cpp)

set(calibration ${PROJECT_SOURCE_DIR}/server/calibration)
file(GLOB curve_sources CONFIGURE_DEPENDS ${calibration}/curves/*.cpp)
ldpm_fuzzer(cleaning
  SOURCES ${curve_sources} ${calibration}/search/curve_target.cpp
  LIBRARIES ldpm_tables)
ldpm_fuzzer(curve SOURCES ${PROJECT_SOURCE_DIR}/server/service/feeds/curve_reader.cpp)
ldpm_fuzzer(inp LIBRARIES ldpm_geometry)
ldpm_fuzzer(job_file LIBRARIES ldpm_job_file)
ldpm_fuzzer(mesh LIBRARIES ldpm_geometry)
ldpm_fuzzer(multipart
  SOURCES ${PROJECT_SOURCE_DIR}/server/gateway/http/multipart.cpp ${PROJECT_SOURCE_DIR}/server/gateway/http/url.cpp
  LIBRARIES uriparser::uriparser)
ldpm_fuzzer(options LIBRARIES ldpm_job_file)
ldpm_fuzzer(sieve LIBRARIES ldpm_geometry)
ldpm_fuzzer(stl LIBRARIES ldpm_geometry)
ldpm_fuzzer(table LIBRARIES ldpm_tables)
