#include "client/cli/connection/settings.h"

#include <gtest/gtest.h>

namespace ldpm {
namespace {

TEST(Settings, OnlyThisMachineIsReachedInTheClear) {
  for (const char* server : {"127.0.0.1:7411", "127.8.0.1:1", "LocalHost:7411", "[::1]:7411", "unix:/run/ldpm"}) {
    EXPECT_FALSE(Settings{server}.uses_tls()) << server;
  }
  for (const char* server : {"lab.example:7411", "192.0.2.1:7411", "127.0.0.1.example:1", "localhost.example:1",
                             "ipv4:127.0.0.1:1,192.0.2.1:1", "dns://192.0.2.1/localhost:1", "tls://127.0.0.1:1"}) {
    EXPECT_TRUE(Settings{server}.uses_tls()) << server;
  }
  EXPECT_FALSE((Settings{.server = "lab.example:1", .insecure = true}.uses_tls()));
  EXPECT_TRUE((Settings{.server = "lab.example:1", .ca = "ca.pem", .insecure = true}.uses_tls()));
}

}  // namespace
}  // namespace ldpm
