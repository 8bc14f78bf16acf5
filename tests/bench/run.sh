#!/bin/sh
# Measures speed and memory, and rewrites the tables of docs/performance.md. Arguments name the parts to run.
# It takes about twenty minutes and 10 GB, and wants the machine to itself.
set -eu
cd "$(dirname "$0")/../.."

deploy/install-packages.sh build test
deploy/build.sh test
/usr/bin/python3 -B tests/bench/speed.py "$@"
