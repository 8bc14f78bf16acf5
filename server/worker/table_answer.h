#pragma once

#include "ldpm/v1/tables.pb.h"

namespace ldpm {

// Throws InputError.
v1::MeasuredTable read_table(const v1::ReadTableRequest& request);

}  // namespace ldpm
