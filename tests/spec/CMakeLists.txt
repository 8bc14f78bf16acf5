add_custom_command(
  OUTPUT every_type.pb.cc every_type.pb.h
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} -I ${PROJECT_SOURCE_DIR}/proto --cpp_out=. every_type.proto
  DEPENDS every_type.proto ${PROJECT_SOURCE_DIR}/proto/ldpm/v1/rule.proto)

ldpm_test(spec_test
  SOURCES every_type.pb.cc conditions_test.cpp job_files/job_file_test.cpp reflection_test.cpp schema_check_test.cpp
    job_files/study_plan_test.cpp job_files/study_table_test.cpp job_files/units_test.cpp
  LIBRARIES ldpm_job_file)
target_include_directories(spec_test SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
