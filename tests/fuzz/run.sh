#!/bin/sh
# Runs every fuzzer for $1 seconds (600 by default), $2 at a time. Logs and findings land in build-fuzz/work/.
set -eu
cd "$(dirname "$0")/../.."

deploy/install-packages.sh build test fuzz
deploy/build.sh fuzz

work=build-fuzz/work
for program in build-fuzz/bin/*_fuzzer; do mkdir -p "$work/$(basename "$program" _fuzzer)"; done
cp -r tests/fuzz/seeds/. "$work"
cp examples/*.toml "$work/job_file"
cp examples/*.csv "$work/sieve"
cp examples/*.stl "$work/stl"

basename -s _fuzzer build-fuzz/bin/*_fuzzer | xargs -P "${2:-$(nproc)}" -I NAME sh -c '
  build-fuzz/bin/$1_fuzzer -max_total_time=$2 -max_len=4096 -timeout=20 -artifact_prefix=$3/$1- $3/$1 >$3/$1.log 2>&1
  status=$?
  echo "$1: $(tail -n 1 $3/$1.log)"
  exit $status' sh NAME "${1:-600}" "$work"
