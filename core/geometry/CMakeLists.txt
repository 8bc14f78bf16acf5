find_package(Boost REQUIRED)
find_library(TETGEN_LIBRARY tet REQUIRED)

add_library(ldpm_geometry STATIC
  box_grid.cpp data_file.cpp generate.cpp grading.cpp mesh_faults.cpp mesh_import.cpp mesostructure.cpp packing.cpp
  plane_delaunay.cpp relaxation.cpp shape.cpp shape_surface.cpp solid.cpp surface.cpp tessellation.cpp tet_faces.cpp
  tetrahedralize.cpp)
target_compile_definitions(ldpm_geometry PRIVATE TETLIBRARY)
target_link_libraries(ldpm_geometry PUBLIC ldpm_common PRIVATE Boost::headers fmt::fmt ${TETGEN_LIBRARY})
