ldpm_test(server_test SOURCES curve_reader_test.cpp machine_test.cpp policy_test.cpp schema_test.cpp LIBRARIES ldpm_service)
ldpm_test(slurm_test SOURCES slurm_test.cpp LIBRARIES ldpm_service)
ldpm_test(study_report_test SOURCES study_report_test.cpp LIBRARIES ldpm_study_report)
