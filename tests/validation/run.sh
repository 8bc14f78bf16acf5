#!/bin/sh
# Runs the long validations, and rewrites the tables and plots of docs/validation/. Arguments name the studies to run.
set -eu
cd "$(dirname "$0")/../.."

deploy/install-packages.sh build test
deploy/build.sh test
/usr/bin/python3 -B tests/validation/regenerate.py "$@"
