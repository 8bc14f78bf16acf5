add_library(ldpm_output STATIC curve_file.cpp curve_review.cpp summary.cpp svg_plot.cpp)
target_link_libraries(ldpm_output PUBLIC ldpm_solver PRIVATE nlohmann_json::nlohmann_json)
