#pragma once

#include "client/cli/connection/client.h"

namespace ldpm {

// Writes report.html into the folder, and says so.
void save_report(Client& client, const v1::DocumentRequest& subject, ResultFolder& folder);

}  // namespace ldpm
