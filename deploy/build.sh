#!/bin/sh
# Configures and builds the named CMake preset.
set -eu
cd "$(dirname "$0")/.."

# A compiler can take over a gigabyte on the gRPC and Eigen sources.
jobs=$(awk -v cores="$(nproc)" '/^MemTotal/ { fit = int($2 / 1500000); print fit < 1 ? 1 : fit < cores ? fit : cores }' \
  /proc/meminfo)
cmake --preset "$1"
cmake --build --preset "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}"
