#!/bin/sh
# same_curves.sh OLD_BIN NEW_BIN [FOLDER]: whether two builds give every example the same curve.csv, byte for byte.
# It fails if a curve differs, or if either build fails. The old build's results are kept in FOLDER, and used again.
set -eu
work=${3:-results/same-curves}

# run WHICH BIN: a run leaves its results only if it succeeds, so that no earlier or partial curve is ever compared.
run() {
  out=$work/$1/$name
  rm -rf "$out" "$out.failed"
  mkdir -p "$work/$1"
  "$2/ldpm" run "$job" --out "$out.failed" >"$out.log" 2>&1 && mv "$out.failed" "$out" && return
  echo "$name: the $1 build failed; see $out.log"
  return 1
}

status=0
for job in "$(dirname "$0")"/../../examples/*.toml; do
  name=$(basename "$job" .toml)
  if { [ -e "$work/old/$name/summary.json" ] || run old "$1"; } && run new "$2" &&
    cmp "$work/old/$name/curve.csv" "$work/new/$name/curve.csv"; then
    echo "$name: same"
  else
    status=1
  fi
done
exit $status
