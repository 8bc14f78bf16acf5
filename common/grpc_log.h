#pragma once

#include <grpc/support/log.h>
#include <grpcpp/version_info.h>

#include <string>

// From 1.65 on, gRPC logs through Abseil.
#if GRPC_CPP_VERSION_MINOR >= 65
#include <absl/log/globals.h>
#include <absl/log/initialize.h>
#include <absl/log/log_sink_registry.h>
#endif

namespace ldpm {

// Hands gRPC's own messages to `kTake`, in place of printing them.
template <void (*kTake)(const std::string&)>
void divert_grpc_log() {
#if GRPC_CPP_VERSION_MINOR >= 65
  struct Sink : absl::LogSink {
    Sink() {
      absl::InitializeLog();
      absl::SetStderrThreshold(absl::LogSeverityAtLeast::kInfinity);
      absl::AddLogSink(this);
    }
    void Send(const absl::LogEntry& entry) override { kTake(std::string(entry.text_message())); }
  };
  [[maybe_unused]] static const Sink* const kSink = new Sink;  // gRPC's threads may log until the very end.
#else
  gpr_set_log_function([](gpr_log_func_args* entry) { kTake(entry->message); });
#endif
}

}  // namespace ldpm
