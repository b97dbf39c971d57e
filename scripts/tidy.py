#!/usr/bin/env python3
"""Runs clang-tidy on files of the build in build/: tidy.py FILE...

If JITSHOP_CI_CACHE names a folder, a file that has passed is noted there. It is checked again when
anything changes that clang-tidy reads: its text, a header, its flags, the settings or the tool.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIDY = ["clang-tidy-19", "-p", "build", "--quiet"]


def fingerprint(command: str, settings: bytes) -> str:
    """Includes are expanded, but macros and comments stay, since some checks read those."""
    words = shlex.split(command)
    flags = words[1:words.index("-o")]
    text = subprocess.run(["clang-19", *flags, "-w", "-E", "-frewrite-includes", words[-1]],
                          stdout=subprocess.PIPE, check=True).stdout
    everything = settings + "\0".join(flags).encode() + text
    return hashlib.sha256(everything.replace(os.fsencode(ROOT), b"")).hexdigest()


def passes(file: str, commands: list[str], settings: bytes, cache: str) -> bool:
    notes = [Path(cache, "tidy", fingerprint(command, settings)) for command in commands if cache]
    if not (notes and all(note.exists() for note in notes)):
        run = subprocess.run([*TIDY, file], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                             text=True, check=False)
        if run.returncode != 0:
            print(f"{file}:\n{run.stdout}", flush=True)
            return False
    for note in notes:
        note.parent.mkdir(parents=True, exist_ok=True)
        note.touch()
    return True


def main(files: list[str]) -> int:
    commands: dict[Path, list[str]] = {}
    for entry in json.loads(Path("build/compile_commands.json").read_text()):
        commands.setdefault(Path(entry["file"]).resolve(), []).append(entry["command"])
    version = subprocess.run([TIDY[0], "--version"], stdout=subprocess.PIPE, check=True).stdout
    settings = version + Path(".clang-tidy").read_bytes() + Path(__file__).read_bytes()
    cache = os.environ.get("JITSHOP_CI_CACHE", "")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(
            lambda file: passes(file, commands.get(Path(file).resolve(), []), settings, cache),
            files))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
