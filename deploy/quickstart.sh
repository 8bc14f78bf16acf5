#!/bin/sh
# Installs what the build lacks, builds the programs and runs the first example.
set -eu
cd "$(dirname "$0")/.."

deploy/install-packages.sh build
deploy/build.sh release

results="$PWD/results/cube-compression"
# The example runs on this machine, whatever server the caller has configured.
env -u LDPM_SERVER -u LDPM_TOKEN XDG_CONFIG_HOME="$PWD/build" \
  build/bin/ldpm run examples/cube-compression.toml --out "$results"

echo
echo "Results:  $results"
echo "Plot:     $results/curve.svg"
echo "Programs: $PWD/build/bin"
