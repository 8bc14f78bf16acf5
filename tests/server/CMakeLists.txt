ldpm_test(server_test SOURCES curve_reader_test.cpp policy_test.cpp schema_test.cpp LIBRARIES ldpm_service)
