#pragma once

#include <optional>
#include <string>

#include "common/files.h"

namespace ldpm {

// gRPC removes whatever socket is at the path before it listens, even one that another server answers on. This throws
// if `address` is such a unix:PATH. Keep what it returns until listening: it makes servers that start together take
// turns.
std::optional<File> claim_socket(const std::string& address);

}  // namespace ldpm
