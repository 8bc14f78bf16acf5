#!/bin/sh
# Makes a man page of a program's own help, so that the two cannot differ: man-page.sh PROGRAM VERSION PAGE
set -eu
program=$1
name=$(basename "$program")

escaped() { sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'; }

describe() {
  echo .nf
  "$program" "$@" --help | escaped
  echo .fi
  for command in $("$program" "$@" --help | awk '/^Subcommands:/ { on = 1; next } !NF { on = 0 } on && /^  [a-z]/ { print $1 }'); do
    echo ".SS $name $* $command"
    (describe "$@" "$command")
  done
}

{
  echo ".TH $(echo "$name" | tr a-z A-Z) 1 \"\" \"ldpm $2\""
  printf '.SH NAME\n%s \\- %s\n.SH DESCRIPTION\n' "$name" "$("$program" --help | head -n 1)"
  describe
  printf '.SH SEE ALSO\nldpm(1), ldpm\\-server(1), and the manual in share/doc/ldpm.\n'
} >"$3"
gzip -9nf "$3"
