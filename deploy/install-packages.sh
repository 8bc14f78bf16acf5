#!/bin/sh
# Installs the packages that are missing from the named sections of packages.txt.
set -eu

list="$(dirname "$0")/packages.txt"
fail() {
  echo "install-packages.sh: $*" >&2
  exit 1
}

[ $# -gt 0 ] || fail "name the sections of $list to install, such as: build test"
command -v dpkg-query >/dev/null || fail "this script needs Debian 12; elsewhere, install the equivalents of $list"

missing=""
for section in "$@"; do
  packages=$(awk -v wanted="[$section]" '/^\[/ { inside = $1 == wanted } inside && /^[a-z0-9]/ { print $1 }' "$list")
  [ -n "$packages" ] || fail "$list has no section [$section]"
  for package in $packages; do
    # Debian's would replace a Node that comes from elsewhere.
    case $package in
      nodejs) command -v node >/dev/null && continue ;;
      npm) command -v npm >/dev/null && continue ;;
    esac
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
  done
done
[ -n "$missing" ] || exit 0

sudo=""
if [ "$(id -u)" -ne 0 ]; then
  command -v sudo >/dev/null || fail "sudo is not installed; run this as root: apt-get install$missing"
  sudo=sudo
fi
echo "Installing$missing"
$sudo apt-get update -q
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $missing
