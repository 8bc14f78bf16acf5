cmake_minimum_required(VERSION 3.25)
project(ldpm VERSION 0.3.0 LANGUAGES C CXX)

option(LDPM_BUILD_TESTS "Build the tests and benchmarks" ON)
option(LDPM_FUZZ "Build the fuzzers; it needs Clang and the flags of the fuzz preset" OFF)
option(LDPM_UNITY "Compile each library as one file, which takes less than half as long" ON)
option(LDPM_WARNINGS_ARE_ERRORS "Stop at the first compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Most of a file's time goes to the headers of protobuf, gRPC, Eigen and the like. A file with options of its own stays apart.
set(CMAKE_UNITY_BUILD ${LDPM_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Only the core is hot; it raises its own level. The rest compiles in half the time at -O1.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${LDPM_WARNINGS_ARE_ERRORS}>:-Werror>)
# GCC takes the files of a unity build for headers.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
include(cmake/layers.cmake)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
# A newer protobuf describes itself, with its need for Abseil. That of Debian 12 leaves it to CMake.
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  find_package(Protobuf REQUIRED)
endif()
find_package(gRPC CONFIG REQUIRED)

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(spec)
add_subdirectory(core)
add_subdirectory(report)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(deploy)

if(LDPM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
