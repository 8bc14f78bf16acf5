#include "tests/fuzz/fuzz_target.h"

#include "common/input_error.h"
#include "tests/support/scratch_folder.h"

std::filesystem::path ldpm::scratch_file(const char* name, std::string_view bytes) {
  static const ScratchFolder folder;
  return folder.write(name, bytes);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    ldpm::fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const ldpm::InputError& error) {
    ldpm::require(!error.message.empty());
  }
  return 0;
}
