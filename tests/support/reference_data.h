#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace ldpm {

// For tests that read the published benchmark. Without its folder they skip, or fail if CI=true.
class ReferenceTest : public testing::Test {
 protected:
  void SetUp() override;
  static std::filesystem::path reference();
};

}  // namespace ldpm
