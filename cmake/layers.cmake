# ldpm_expose(TARGET FOLDER...) lets TARGET, and all that links it, include the headers of these folders. The source
# tree is on no include path of the programs, so an include that runs against the links does not compile.
function(ldpm_expose target)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  foreach(folder ${ARGN})
    cmake_path(GET folder PARENT_PATH parent)
    file(MAKE_DIRECTORY ${root}/${parent})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
  endforeach()
  target_include_directories(${target} PUBLIC ${root})
endfunction()

# ldpm_layer(TARGET FOLDER LINKS...) builds a folder, with all below it, as a library. LINKS go to target_link_libraries.
function(ldpm_layer target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  add_library(${target} STATIC ${sources})
  ldpm_expose(${target} ${folder})
  target_link_libraries(${target} ${ARGN})
endfunction()
