#!/bin/sh
# same_curves.sh OLD_BIN NEW_BIN [FOLDER]: whether two builds give every example the same curve.csv, byte for byte.
# The old build's results are kept in FOLDER, and used again.
set -eu
work=${3:-results/same-curves}
status=0
for job in "$(dirname "$0")"/../../examples/*.toml; do
  name=$(basename "$job" .toml)
  [ -e "$work/old/$name/summary.json" ] || "$1/ldpm" run "$job" --out "$work/old/$name" >/dev/null 2>&1
  "$2/ldpm" run "$job" --out "$work/new/$name" >/dev/null 2>&1 || echo "$name: failed"
  cmp "$work/old/$name/curve.csv" "$work/new/$name/curve.csv" && echo "$name: same" || status=1
done
exit $status
