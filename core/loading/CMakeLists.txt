add_library(ldpm_loading STATIC history.cpp loading.cpp plate.cpp platens.cpp pressure.cpp section.cpp specimen.cpp
  specimen_form.cpp)
target_link_libraries(ldpm_loading PUBLIC ldpm_geometry PRIVATE Eigen3::Eigen)
