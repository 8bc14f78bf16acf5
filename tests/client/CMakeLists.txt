ldpm_test(cli_test SOURCES cli/display_test.cpp cli/result_folder_test.cpp cli/text_test.cpp LIBRARIES ldpm_cli_support)
