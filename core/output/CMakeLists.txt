add_library(ldpm_output STATIC
  cell_scenes.cpp cell_sizes.cpp crack_fields.cpp crack_patch.cpp curve_file.cpp curve_review.cpp elastic_fields.cpp
  grid.cpp lattice_scenes.cpp mesh_files.cpp overstress.cpp particle_fields.cpp sieve_report.cpp snapshot_index.cpp
  snapshots.cpp solid_fields.cpp summary.cpp view_file.cpp vtk_array.cpp vtk_file.cpp)
target_link_libraries(ldpm_output PUBLIC ldpm_static_solver PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB)
