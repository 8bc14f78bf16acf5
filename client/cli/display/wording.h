#pragma once

#include <cstdint>
#include <string>

// Quantities as people read them.
namespace ldpm {

std::string duration_text(double seconds);    // "4.2 s", "3 min 20 s"
std::string memory_text(double bytes);        // "35 MB"
std::string force_text(double newtons);       // "412.3 kN"
std::string count_text(std::uint64_t count);  // "1,200,000"

// "Study s3: Confinement", for the prefix "Study s".
std::string title_text(std::string_view prefix, std::uint64_t id, const std::string& name);

}  // namespace ldpm
