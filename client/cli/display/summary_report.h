#pragma once

#include <string>

namespace ldpm {

// Prints the main figures of a summary.json, of a run or a mesh. It prints nothing if the text is not JSON.
void print_summary(const std::string& json);

}  // namespace ldpm
