# The benchmark times the oracle, so it is optimised like the core.
file(GLOB oracle CONFIGURE_DEPENDS oracle/*.cpp)
add_library(ldpm_oracle STATIC ${oracle})
target_link_libraries(ldpm_oracle PUBLIC ldpm_job)
target_compile_options(ldpm_oracle PRIVATE $<$<CONFIG:Release>:-O2>)

# One program for each layer.
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
foreach(layer geometry laws solvers job)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*_test.cpp)
  ldpm_test(${layer}_test SOURCES ${sources} LIBRARIES ldpm_oracle)
endforeach()
target_link_libraries(solvers_test PRIVATE ${SUITESPARSE_CONFIG_LIBRARY})
target_include_directories(solvers_test SYSTEM PRIVATE ${CHOLMOD_INCLUDE})
