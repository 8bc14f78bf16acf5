ldpm_test(geometry_test
  SOURCES generate_test.cpp grading_test.cpp mesh_import_test.cpp packing_test.cpp shapes_test.cpp sieve_curve_test.cpp
          stl_edges_test.cpp stl_test.cpp tessellation_test.cpp
  LIBRARIES ldpm_geometry)
ldpm_test(inp_file_test SOURCES inp_file_test.cpp LIBRARIES ldpm_geometry fmt::fmt)
ldpm_test(sieve_sheet_test SOURCES sieve_sheet_test.cpp LIBRARIES ldpm_sieves)
