# shellcheck shell=bash
# What the check scripts share. Source it, from the top of the project.

# Most checks are a quiet grep or cmp, which would fail without a word.
set -E
trap 'echo "${BASH_SOURCE[0]}:$LINENO: status $? from: $BASH_COMMAND" >&2' ERR

# A folder that is removed at the end.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
