add_library(ldpm_geometry STATIC data_file.cpp mesh_faults.cpp mesh_import.cpp mesostructure.cpp tessellation.cpp
  tet_faces.cpp)
target_link_libraries(ldpm_geometry PUBLIC ldpm_common PRIVATE fmt::fmt)
