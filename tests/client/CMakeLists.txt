ldpm_test(cli_test LIBRARIES ldpm_connection
  SOURCES cli/connection/settings_test.cpp cli/display/display_test.cpp cli/display/result_folder_test.cpp
  cli/display/summary_report_test.cpp cli/display/text_test.cpp)
