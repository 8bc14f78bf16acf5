find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)

# The client and the server both write these tables and plots.
ldpm_layer(ldpm_report_files report/files PUBLIC ldpm_common ldpm_proto PRIVATE nlohmann_json::nlohmann_json)
# Only the worker writes pages, since they draw users' meshes.
ldpm_layer(ldpm_report_pages report/pages PUBLIC ldpm_proto
  PRIVATE ldpm_report_files ldpm_job ldpm_job_file nlohmann_json::nlohmann_json PkgConfig::cairo)
