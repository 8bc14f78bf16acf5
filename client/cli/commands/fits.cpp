#include "client/cli/commands/fits.h"

#include <filesystem>

#include "client/cli/connection/client.h"
#include "client/cli/display/fit_reports.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/result_folder.h"
#include "client/cli/display/terminal.h"
#include "spec/toml_writer.h"

namespace ldpm {

v1::Fit follow_fit(Client& client, std::uint64_t id, Display display) {
  FitView view;
  return client.watch_fit(id, [&](const v1::Fit& fit) {
    if (display == Display::kShow) view.show(fit);
  });
}

ExitCode conclude_fit(const v1::Fit& fit) {
  print_fit(fit);
  return fit.state() == v1::Fit::SUCCEEDED ? kExitSuccess : kExitFailure;
}

void fetch_fit(Client& client, std::uint64_t id, ResultFolder& folder) {
  const v1::FitFiles all = client.fit_files(id);
  for (const auto& file : all.files()) folder.append(file.first, file.second);
  folder.finish();
  print_row("Results", folder.root());
  print_row("Plot", folder.path_of("fit.svg"));
  const std::filesystem::path material = folder.path_of("material.toml");
  if (folder.received().contains("material.toml")) {
    print_row("In a job", "material_file = " + toml_string(material.string()));
  } else if (std::filesystem::exists(material)) {
    print_line(stderr, "warning: " + material.string() + " is left from an earlier fit");
  }
}

}  // namespace ldpm
