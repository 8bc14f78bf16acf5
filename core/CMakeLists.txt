add_compile_options($<$<CONFIG:Release>:-O2>)

find_package(cereal REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

add_subdirectory(geometry)
add_subdirectory(loading)
add_subdirectory(solver)
add_subdirectory(output)
add_subdirectory(job)
