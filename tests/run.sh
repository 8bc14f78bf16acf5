#!/bin/sh
# Installs what the tests lack, builds everything and runs the tests. Arguments go to ctest.
set -eu
cd "$(dirname "$0")/.."

deploy/install-packages.sh build test
deploy/build.sh test
ctest --preset test "$@"
