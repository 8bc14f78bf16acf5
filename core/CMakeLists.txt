add_compile_options($<$<CONFIG:Release>:-O2>)

find_package(Boost REQUIRED)
find_package(cereal REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_library(TETGEN_LIBRARY tet REQUIRED)
find_library(VORO_LIBRARY voro++ REQUIRED)
find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)

# Each layer may use those before it, and none after.
ldpm_layer(ldpm_base core/base PUBLIC ldpm_common cereal::cereal Eigen3::Eigen PRIVATE nlohmann_json::nlohmann_json TBB::tbb)
ldpm_layer(ldpm_geometry core/geometry PUBLIC ldpm_base ldpm_tables
  PRIVATE Boost::headers ${MPFR_LIBRARY} ${GMP_LIBRARY} ${TETGEN_LIBRARY} ${VORO_LIBRARY})
ldpm_layer(ldpm_mechanics core/mechanics PUBLIC ldpm_geometry)
ldpm_layer(ldpm_laws core/laws PUBLIC ldpm_mechanics hwy::hwy)
ldpm_layer(ldpm_elements core/elements PUBLIC ldpm_laws)
ldpm_layer(ldpm_loading core/loading PUBLIC ldpm_elements)
ldpm_layer(ldpm_solvers core/solvers PUBLIC ldpm_loading PRIVATE ${CHOLMOD_LIBRARY} ${CMAKE_DL_LIBS})
ldpm_layer(ldpm_output core/output PUBLIC ldpm_solvers PRIVATE ZLIB::ZLIB)
ldpm_layer(ldpm_standard_tests core/standard_tests PUBLIC ldpm_output)
ldpm_layer(ldpm_models core/models PUBLIC ldpm_standard_tests)
ldpm_layer(ldpm_drawing core/drawing PUBLIC ldpm_models)
# Only these two know protobuf.
ldpm_layer(ldpm_compile core/compile PUBLIC ldpm_models ldpm_spec PRIVATE ldpm_job_file)
ldpm_layer(ldpm_job core/job PUBLIC ldpm_compile ldpm_drawing PRIVATE ldpm_job_file ZLIB::ZLIB)

target_compile_definitions(ldpm_geometry PRIVATE TETLIBRARY)
target_include_directories(ldpm_solvers SYSTEM PRIVATE ${CHOLMOD_INCLUDE})
# The kernel keeps vectors in structs, which sizeless ones do not allow; those machines use NEON or scalar code. AVX3_DL
# would add compile time and nothing else.
target_compile_definitions(ldpm_laws PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_AVX3_DL)")

# These are not hot, and compile much faster at a lower level.
foreach(cold ldpm_loading ldpm_standard_tests ldpm_drawing ldpm_compile ldpm_job)
  target_compile_options(${cold} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# Highway includes a kernel's file again for each instruction set.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS *_kernel.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(LDPM_FUZZ)
  set(cgal_options -O0 -fno-sanitize=all)  # It is not ours to fuzz, and takes minutes to instrument.
endif()
set_source_files_properties(geometry/surface/remesh.cpp PROPERTIES COMPILE_OPTIONS "-O1;-frounding-math;${cgal_options}")
