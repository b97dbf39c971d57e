#!/usr/bin/env bash
# Installs those of the given Debian packages that are missing.
set -euo pipefail

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This system has no apt. Going on; it needs its equivalents of: $*" >&2
    exit 0
fi

# Checks run side by side, and apt would refuse the second.
exec 9<"${BASH_SOURCE[0]}"
flock 9

missing=()
for package in "$@"; do
    status=$(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null || true)
    grep -qx installed <<<"$status" || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "Please run as root, then try again: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo "${as_root[@]}")
fi

echo "Installing ${missing[*]}" >&2
# One broken source fails the update, while the packages may well be in the others.
"${as_root[@]}" apt-get update -qq || echo "Could not update every package list; going on." >&2
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
