#!/bin/sh
# Tries the container image, the Debian packages, a fresh clone with its tests, and a two-node Slurm, all on this machine.
# It needs root, takes about 30 minutes, and tests the last commit. Arguments go to pytest.
set -eu
cd "$(dirname "$0")/../.."

deploy/install-packages.sh build test deployment-test
deploy/build.sh test
PYTHONPATH=tests/system /usr/bin/python3 -B -m pytest -v -p no:cacheprovider tests/deployment "$@"
