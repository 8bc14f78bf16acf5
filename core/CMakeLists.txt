add_compile_options($<$<CONFIG:Release>:-O2>)

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)

add_subdirectory(geometry)
