add_subdirectory(geometry)

# The benchmark times the oracle, so it is optimised like the core.
add_library(ldpm_oracle STATIC
  oracle/oracle_facet.cpp oracle/fixtures.cpp oracle/lone_facets.cpp oracle/scalar_lattice.cpp oracle/scalar_struts.cpp)
target_link_libraries(ldpm_oracle PUBLIC ldpm_job)
target_compile_options(ldpm_oracle PRIVATE $<$<CONFIG:Release>:-O2>)

ldpm_test(material_test SOURCES material/facet_law_test.cpp material/single_tet_test.cpp material/strut_test.cpp
  LIBRARIES ldpm_oracle)
ldpm_test(solver_test SOURCES solver/solver_test.cpp LIBRARIES ldpm_oracle)
ldpm_test(static_solver_test SOURCES solver/static_solver_test.cpp LIBRARIES ldpm_oracle)
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
ldpm_test(sparse_cholesky_test SOURCES solver/sparse_cholesky_test.cpp
  LIBRARIES ldpm_static_solver ${SUITESPARSE_CONFIG_LIBRARY})
target_include_directories(sparse_cholesky_test SYSTEM PRIVATE ${CHOLMOD_INCLUDE})
ldpm_test(job_test SOURCES job/validate_test.cpp LIBRARIES ldpm_oracle)
