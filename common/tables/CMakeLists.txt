# The server and the worker both read tables with this, so it knows neither protobuf nor the core.
add_library(ldpm_tables STATIC blocks.cpp cell.cpp channels.cpp heading.cpp measured_table.cpp text_table.cpp)
target_link_libraries(ldpm_tables PUBLIC ldpm_common)
