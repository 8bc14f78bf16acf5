find_package(Eigen3 REQUIRED NO_MODULE)

ldpm_test(server_test LIBRARIES ldpm_service
  SOURCES base/machine_test.cpp scheduler/policy_test.cpp service/feeds/curve_reader_test.cpp store/schema_test.cpp)
ldpm_test(calibration_test SOURCES calibration/clean_up_test.cpp calibration/outcome_test.cpp calibration/search_test.cpp
  LIBRARIES ldpm_calibration)
ldpm_test(curves_test SOURCES calibration/curves_test.cpp calibration/specimens_test.cpp
  LIBRARIES ldpm_calibration ldpm_tables Eigen3::Eigen)
ldpm_test(slurm_test SOURCES runner/slurm_test.cpp LIBRARIES ldpm_runner)
ldpm_test(study_report_test SOURCES service/studies/prediction_test.cpp service/studies/study_report_test.cpp
  LIBRARIES ldpm_service ldpm_job_file)
