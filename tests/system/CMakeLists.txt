# Debian installs pytest and gRPC for its own interpreter, which may not be the first on PATH.
find_program(LDPM_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB_RECURSE system_tests CONFIGURE_DEPENDS test_*.py)
foreach(file ${system_tests})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME system_${name} COMMAND ${LDPM_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(system_${name} PROPERTIES ENVIRONMENT LDPM_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
# The long ones start first, so that none is left to run alone at the end.
foreach(name reference tutorial bars fibres misleading_results regions checkpoints python_package pace bar_capacity)
  set_tests_properties(system_test_${name} PROPERTIES COST 100)
endforeach()
