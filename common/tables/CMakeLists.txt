find_package(LibArchive REQUIRED)
find_package(pugixml REQUIRED)

# Fits and sieve sheets both read tables with this, so it knows neither protobuf nor the core.
add_library(ldpm_tables STATIC block_headings.cpp blocks.cpp cell.cpp channels.cpp column_unit.cpp heading.cpp
  measured_table.cpp over_range.cpp readings.cpp signs.cpp text_table.cpp workbook.cpp)
target_link_libraries(ldpm_tables PUBLIC ldpm_common PRIVATE LibArchive::LibArchive pugixml::pugixml)
