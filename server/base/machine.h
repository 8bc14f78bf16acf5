#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

// What this machine, or the container that we are in, has to offer.
namespace ldpm {

// `root` holds proc/ and sys/.
unsigned usable_cores(const std::filesystem::path& root = "/");
std::uint64_t usable_memory_bytes(const std::filesystem::path& root = "/");

// How many processes the kernel has killed for lack of memory: in our control group, or else on the machine.
std::uint64_t out_of_memory_kills();

// Whether only this machine can reach `address`, which is HOST:PORT or unix:PATH. No name but localhost counts.
bool is_local_address(const std::string& address);

}  // namespace ldpm
