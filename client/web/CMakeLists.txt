find_program(LDPM_NODE node REQUIRED)
find_program(LDPM_NPM npm REQUIRED)

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(modules ${here}/node_modules/.package-lock.json)
set(site ${PROJECT_BINARY_DIR}/share/ldpm/web)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* static/*)

add_custom_command(OUTPUT ${modules}
  COMMAND ${LDPM_NPM} ci --ignore-scripts --include=dev --loglevel=error
  DEPENDS package-lock.json
  WORKING_DIRECTORY ${here}
  COMMENT "Installing the web client's packages")
add_custom_command(OUTPUT ${site}/app.js
  COMMAND ${LDPM_NODE} build.js ${site}
  DEPENDS ${modules} ${sources} build.js tsconfig.json
  WORKING_DIRECTORY ${here}
  COMMENT "Bundling the web client")
add_custom_target(ldpm-web ALL DEPENDS ${site}/app.js)
