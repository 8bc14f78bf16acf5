#!/bin/sh
# Builds the programs with the newest gRPC and protobuf of conda-forge, and runs a job with them. It needs micromamba.
set -eu
cd "$(dirname "$0")/.."
libraries=${1:-$PWD/build-newer/libraries}

deploy/install-packages.sh build
[ -d "$libraries" ] || micromamba create -y -p "$libraries" -c conda-forge libgrpc libprotobuf
# Those libraries need the newer C++ library that comes with them.
cmake --preset release -B build-newer -DCMAKE_PREFIX_PATH="$libraries" -DCMAKE_EXE_LINKER_FLAGS="-L$libraries/lib"
cmake --build build-newer --parallel "$(nproc)"
build-newer/bin/ldpm check examples/cube-compression.toml --json
build-newer/bin/ldpm run examples/cube-compression.toml --out build-newer/cube
