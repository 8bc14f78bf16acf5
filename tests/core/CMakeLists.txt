# The benchmark times the oracle, so it is optimised like the core.
file(GLOB oracle CONFIGURE_DEPENDS oracle/*.cpp)
add_library(ldpm_oracle STATIC ${oracle})
target_link_libraries(ldpm_oracle PUBLIC ldpm_job)
target_compile_options(ldpm_oracle PRIVATE $<$<CONFIG:Release>:-O2>)

# A program is named after the first of its layers. Small layers share one, as each takes a while to link.
function(ldpm_core_test layer)
  list(TRANSFORM ARGV APPEND /*_test.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  ldpm_test(${layer}_test SOURCES ${sources} LIBRARIES ldpm_oracle)
endfunction()

ldpm_core_test(geometry)
ldpm_core_test(laws elements)
ldpm_core_test(solvers models)
ldpm_core_test(job loading output standard_tests)

find_package(ZLIB REQUIRED)
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
target_link_libraries(job_test PRIVATE ZLIB::ZLIB)
target_link_libraries(solvers_test PRIVATE ${SUITESPARSE_CONFIG_LIBRARY})
target_include_directories(solvers_test SYSTEM PRIVATE ${CHOLMOD_INCLUDE})
