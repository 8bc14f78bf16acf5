include_directories(${PROJECT_SOURCE_DIR})
find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

add_library(ldpm_test_support STATIC support/reference_data.cpp support/scratch_folder.cpp)
target_link_libraries(ldpm_test_support PUBLIC ldpm_common GTest::gmock GTest::gtest_main ${RAPIDCHECK_LIBRARY})
target_compile_definitions(ldpm_test_support PRIVATE LDPM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# ldpm_test(NAME SOURCES ... LIBRARIES ...) builds one GoogleTest program. Its property tests are seeded.
function(ldpm_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ldpm_test_support ${arg_LIBRARIES})
  # Test bodies are mostly assertion macros, which take long to optimise and gain nothing from it.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

ldpm_test(common_test SOURCES common/files_test.cpp common/garbled_text_test.cpp common/text_test.cpp)
ldpm_test(tables_test SOURCES common/tables/measured_table_test.cpp LIBRARIES ldpm_tables)

add_subdirectory(spec)
add_subdirectory(core)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(manual)
add_subdirectory(system)
add_subdirectory(web)
add_subdirectory(bench)
add_subdirectory(validation)
add_subdirectory(fuzz)
