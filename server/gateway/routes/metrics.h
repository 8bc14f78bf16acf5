#pragma once

#include "server/gateway/http/http.h"
#include "server/service/session.h"

namespace ldpm {

// In Prometheus's text format.
Response metrics_of(const Session& session);

}  // namespace ldpm
