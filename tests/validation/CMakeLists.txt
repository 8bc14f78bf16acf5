add_executable(facet_curves facet_curves.cpp)
target_link_libraries(facet_curves PRIVATE ldpm_oracle)
set_target_properties(facet_curves PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
