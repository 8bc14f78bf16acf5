add_library(ldpm_loading STATIC axial_tests.cpp loading.cpp section.cpp)
target_link_libraries(ldpm_loading PUBLIC ldpm_geometry)
