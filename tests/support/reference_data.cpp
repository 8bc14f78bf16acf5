#include "tests/support/reference_data.h"

#include <cstdlib>
#include <string_view>

namespace ldpm {

std::filesystem::path ReferenceTest::reference() {
  const char* folder = std::getenv("LDPM_REFERENCE_DATA");
  return folder != nullptr ? folder : LDPM_SOURCE_DIR "/../shared/reference";
}

void ReferenceTest::SetUp() {
  if (std::filesystem::is_directory(reference())) return;
  const char* ci = std::getenv("CI");
  if (ci != nullptr && std::string_view(ci) == "true") FAIL() << "no reference data in " << reference();
  GTEST_SKIP() << "no reference data in " << reference() << "; set LDPM_REFERENCE_DATA";
}

}  // namespace ldpm
