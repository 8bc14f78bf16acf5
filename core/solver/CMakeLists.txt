add_library(ldpm_solver STATIC
  chunk_builder.cpp clock.cpp contact_friction.cpp drives.cpp elastic_constants.cpp elastic_regions.cpp
  elastic_system.cpp explicit_solver.cpp facet_forces.cpp facet_kernel.cpp lattice.cpp legs.cpp masses.cpp model.cpp
  moving_frame.cpp pace.cpp parallel.cpp recorder.cpp stage_watch.cpp tet_stiffness.cpp)
target_link_libraries(ldpm_solver PUBLIC ldpm_material ldpm_loading hwy::hwy PRIVATE Eigen3::Eigen TBB::tbb)

# The kernel keeps vectors in structs, which sizeless ones do not allow; those machines use NEON or scalar code. AVX3_DL
# would add compile time and nothing else.
target_compile_definitions(ldpm_solver PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_AVX3_DL)")

find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
add_library(ldpm_static_solver STATIC
  cell_coupling.cpp cell_stiffness.cpp contact_mechanics.cpp equilibrium.cpp extrapolation.cpp refinement.cpp
  sparse_cholesky.cpp static_solver.cpp stride.cpp)
target_include_directories(ldpm_static_solver SYSTEM PRIVATE ${CHOLMOD_INCLUDE})
target_link_libraries(ldpm_static_solver PUBLIC ldpm_solver PRIVATE Eigen3::Eigen ${CHOLMOD_LIBRARY} ${CMAKE_DL_LIBS})
