#pragma once

#include <filesystem>
#include <string>

#include "ldpm/v1/errands.pb.h"

namespace ldpm {

// A report or a picture. `uploads` holds the results, if the order names no job folder. Throws InputError.
std::string write_document(const v1::DocumentOrder& order, const std::filesystem::path& uploads);

}  // namespace ldpm
