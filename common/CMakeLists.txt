add_library(ldpm_common STATIC files.cpp garbled_text.cpp inch_sizes.cpp safe_text.cpp svg_plot.cpp svg_text.cpp text.cpp version.cpp)
ldpm_expose(ldpm_common common)
target_link_libraries(ldpm_common PUBLIC fmt::fmt Threads::Threads)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS LDPM_VERSION="${PROJECT_VERSION}")

add_subdirectory(tables)
