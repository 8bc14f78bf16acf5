add_library(ldpm_job STATIC
  build_model.cpp checkpoint.cpp elastic_mesh.cpp elastic_spec.cpp estimate.cpp gauge_spec.cpp keys.cpp lab_figures.cpp material_spec.cpp mesh_run.cpp
  output_spec.cpp presets.cpp recipes.cpp resolve.cpp results.cpp rig.cpp rig_platens.cpp run.cpp specimen_spec.cpp
  sieve_spec.cpp
  stage_spec.cpp step_estimate.cpp strip_recipes.cpp strut_spec.cpp test_spec.cpp triaxial_yield.cpp validate.cpp
  voronoi_spec.cpp
  job_warnings.cpp result_doubts.cpp unlikely_values.cpp)
target_link_libraries(ldpm_job PUBLIC ldpm_laws ldpm_output ldpm_spec PRIVATE cereal::cereal ZLIB::ZLIB)
# Nothing here is hot, and this level compiles much faster.
target_compile_options(ldpm_job PRIVATE $<$<CONFIG:Release>:-O1>)
