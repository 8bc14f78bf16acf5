find_package(ZLIB REQUIRED)

add_library(ldpm_output STATIC curve_file.cpp curve_review.cpp summary.cpp)
target_link_libraries(ldpm_output PUBLIC ldpm_solver PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB)
target_sources(ldpm_output PRIVATE
  cell_sizes.cpp crack_fields.cpp grid.cpp mesh_files.cpp particle_fields.cpp sieve_report.cpp snapshot_index.cpp snapshots.cpp
  solid_fields.cpp view_file.cpp vtk_array.cpp vtk_file.cpp)
