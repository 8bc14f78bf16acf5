# Debian installs pytest and gRPC for its own interpreter, which may not be the first on PATH.
find_program(LDPM_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB system_tests CONFIGURE_DEPENDS test_*.py)
foreach(file ${system_tests})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME system_${name} COMMAND ${LDPM_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(system_${name} PROPERTIES ENVIRONMENT LDPM_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
