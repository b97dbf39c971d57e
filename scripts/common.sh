# shellcheck shell=bash
# What the check scripts share. Source it, from the top of the project.

# Most checks are a quiet grep or cmp, which would fail without a word.
set -E
trap 'echo "${BASH_SOURCE[0]}:$LINENO: status $? from: $BASH_COMMAND" >&2' ERR

# A folder that is removed at the end.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Makes $work/snapshot a repository of the project as it is, so that uncommitted work is checked too.
take_snapshot() {
    export CCACHE_BASEDIR=$work # so that under .ci/run, ccache takes a clone for the project itself
    git init --quiet --bare --initial-branch main "$work/snapshot"
    local snapshot=(git -C "$1" --git-dir "$work/snapshot" --work-tree "$1"
        -c user.name=snapshot -c user.email= -c commit.gpgsign=false)
    "${snapshot[@]}" add --all
    "${snapshot[@]}" commit --quiet --message snapshot
}
