"""The `jitshop` command. This process becomes the program that came with the package."""

import os
import signal
import sys

from ._library import NATIVE, Error, core, jit_engine


def main() -> None:
    try:
        # These name the package of a missing library, which the system's loader would not.
        core()
        jit_engine()
    except Error as error:
        sys.exit(f"jitshop: {error}")
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)  # Python ignores them
    program = str(NATIVE / "jitshop")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
