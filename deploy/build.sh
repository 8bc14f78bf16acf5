#!/bin/sh
# Configures and builds the named CMake preset.
set -eu
cd "$(dirname "$0")/.."

# A compiler can take over a gigabyte on the gRPC and Eigen sources.
jobs=$(awk '/^MemTotal/ { print ($2 < 1500000 ? 1 : int($2 / 1500000)) }' /proc/meminfo)
[ "$jobs" -le "$(nproc)" ] || jobs=$(nproc)
cmake --preset "$1"
cmake --build --preset "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}"
