set(generated ${CMAKE_CURRENT_BINARY_DIR})

# ldpm_generate(NAME OUTPUT_LIST [GRPC]) compiles ldpm/v1/NAME.proto and appends the sources to OUTPUT_LIST.
function(ldpm_generate name output_list)
  set(stem ${generated}/ldpm/v1/${name})
  set(outputs ${stem}.pb.cc ${stem}.pb.h)
  if("GRPC" IN_LIST ARGN)
    list(APPEND outputs ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
    set(grpc_flags --grpc_out=${generated} --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  endif()
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${generated} ${grpc_flags} ldpm/v1/${name}.proto
    DEPENDS ldpm/v1/${name}.proto
    COMMENT "Compiling ${name}.proto")
  set(${output_list} ${${output_list}} ${outputs} PARENT_SCOPE)
endfunction()

foreach(name rule specimen elastic voronoi material regions loading ageing impact reinforcement test output job report drawing folder prediction study fit
    document errands)
  ldpm_generate(${name} message_sources)
endforeach()
# The worker reads tables, and links no gRPC. It needs the messages, which come first.
ldpm_generate(tables table_sources GRPC)
list(SUBLIST table_sources 0 2 table_messages)
list(SUBLIST table_sources 2 2 service_sources)
add_library(ldpm_proto STATIC ${message_sources} ${table_messages})
target_include_directories(ldpm_proto SYSTEM PUBLIC ${generated})
target_link_libraries(ldpm_proto PUBLIC protobuf::libprotobuf)

ldpm_generate(service service_sources GRPC)
ldpm_generate(drawing_service service_sources GRPC)
ldpm_generate(fit_service service_sources GRPC)
ldpm_generate(job_files service_sources GRPC)
ldpm_generate(document_service service_sources GRPC)
ldpm_generate(library service_sources GRPC)
ldpm_generate(users service_sources GRPC)
add_library(ldpm_rpc STATIC ${service_sources})
target_link_libraries(ldpm_rpc PUBLIC ldpm_proto gRPC::grpc++)

# The files of messages share names, so they cannot be one file. Those of services only pass calls on to gRPC.
list(FILTER service_sources EXCLUDE REGEX "grpc")
set_source_files_properties(${message_sources} ${table_messages} ${service_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(ldpm_proto PRIVATE -w)
target_compile_options(ldpm_rpc PRIVATE -w -O0)
target_precompile_headers(ldpm_proto PRIVATE
  <google/protobuf/descriptor.pb.h> <google/protobuf/map_field.h> <google/protobuf/wire_format.h>)
