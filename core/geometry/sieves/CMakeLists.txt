add_library(ldpm_sieves STATIC sheet_amounts.cpp sheet_layout.cpp sheet_openings.cpp sieve_curve.cpp sieve_sheet.cpp)
target_link_libraries(ldpm_sieves PUBLIC ldpm_tables)
# Nothing here is hot, and this level compiles much faster.
target_compile_options(ldpm_sieves PRIVATE $<$<CONFIG:Release>:-O1>)
