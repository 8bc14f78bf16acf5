#pragma once

#include <string>

#include "report/pages/view_snapshot.h"

namespace ldpm {

enum class PictureFormat { kPng, kSvg };

// Looks through the specimen at its main cracks and its bars. An empty `face` is the largest. Throws InputError.
std::string crack_picture(const ViewSnapshot& snapshot, const std::string& title, const std::string& face,
                          PictureFormat format);

}  // namespace ldpm
