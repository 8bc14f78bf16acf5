find_package(Boost REQUIRED)
find_library(TETGEN_LIBRARY tet REQUIRED)
find_library(VORO_LIBRARY voro++ REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)

# CGAL is slow to compile, so it has one file and a lower level of optimisation.
add_library(ldpm_remesh STATIC remesh.cpp)
target_compile_options(ldpm_remesh PRIVATE -O1 -frounding-math)
target_link_libraries(ldpm_remesh PRIVATE Boost::headers ${MPFR_LIBRARY} ${GMP_LIBRARY})

add_library(ldpm_geometry STATIC
  box_grid.cpp coarsening.cpp data_file.cpp elastic_bodies.cpp generate.cpp grading.cpp inp_file.cpp
  matrix_centroid.cpp mesh_faults.cpp mesh_import.cpp mesostructure.cpp numbering.cpp outline.cpp packing.cpp
  plane_delaunay.cpp plane_region.cpp relaxation.cpp shape.cpp shape_surface.cpp solid.cpp stl.cpp
  surface.cpp surface_repair.cpp tessellation.cpp tet_faces.cpp tetrahedralize.cpp nuclei.cpp voronoi_cells.cpp
  voronoi_domain.cpp)
target_sources(ldpm_geometry PRIVATE inp_frames.cpp inp_keywords.cpp inp_materials.cpp inp_scanner.cpp)
add_subdirectory(sieves)
target_sources(ldpm_geometry PRIVATE child_process.cpp density.cpp flat_faces.cpp meshing.cpp t_junctions.cpp)
target_compile_definitions(ldpm_geometry PRIVATE TETLIBRARY)
target_link_libraries(ldpm_geometry PUBLIC ldpm_common ldpm_sieves PRIVATE ldpm_remesh Boost::headers fmt::fmt
  ${TETGEN_LIBRARY} ${VORO_LIBRARY})
