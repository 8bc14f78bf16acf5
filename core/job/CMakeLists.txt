add_library(ldpm_job STATIC
  build_model.cpp keys.cpp material_spec.cpp mesh_run.cpp output_spec.cpp presets.cpp resolve.cpp results.cpp run.cpp specimen_spec.cpp test_spec.cpp
  validate.cpp)
target_sources(ldpm_job PRIVATE
  checkpoint.cpp gauge_spec.cpp lab_figures.cpp recipes.cpp rig.cpp rig_platens.cpp stage_spec.cpp step_estimate.cpp
  triaxial_yield.cpp)
target_link_libraries(ldpm_job PUBLIC ldpm_laws ldpm_output ldpm_spec)
target_link_libraries(ldpm_job PRIVATE cereal::cereal ZLIB::ZLIB)
