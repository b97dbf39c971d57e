"""Builds the program and its libraries with CMake, and puts them into the Python package."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
TARGETS = {"jitshop": "jitshop", "library": "libjitshop.so", "library_jit": "libjitshop-jit.so"}


def build_native(destination: Path) -> None:
    for program in ("cmake", "make", os.environ.get("CC", "cc").split()[0]):
        if not shutil.which(program):
            package = program if "make" in program else "gcc"
            raise SystemExit(f"jitshop needs {program} to build (Debian: {package}).")
    destination.mkdir(parents=True, exist_ok=True)
    # Beside the source as build/ is, so that a compiler's cache finds the same relative paths.
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as build:
        for arguments in (
            ["-S", str(ROOT), "-B", build, "-DBUILD_TESTING=OFF", "-DJITSHOP_MPI=OFF",
             "-DCMAKE_RULE_MESSAGES=OFF"],  # each would start a process
            ["--build", build, "--parallel", str(len(os.sched_getaffinity(0))),
             "--target", *TARGETS],
        ):
            if subprocess.run(["cmake", *arguments]).returncode != 0:
                raise SystemExit("CMake could not build jitshop; its message is above.")
        for name in TARGETS.values():
            shutil.copy(Path(build, name), destination / name)


class BuildWithNative(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        packages = ROOT / "python" if self.editable_mode else Path(self.build_lib)
        build_native(packages / "jitshop" / "native")


class NativeDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True

    def parse_config_files(self, *arguments: Any, **keys: Any) -> None:
        """No key of pyproject.toml for these files suits setuptools both before and after version
        77, and the older ones replace an argument of setup() with their default."""
        super().parse_config_files(*arguments, **keys)
        self.metadata.license_files = ["LICENSE", "packaging/copyright"]


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """ctypes ties it to this platform, but to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


header = (ROOT / "include" / "jitshop" / "version.h").read_text()
setup(
    version=re.findall(r'define JITSHOP_VERSION "(.*)"', header)[0],
    license="MIT",
    package_dir={"": "python"},
    packages=["jitshop"],
    package_data={"jitshop": ["py.typed"]},
    include_package_data=False,
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithNative, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build-python"}},  # build/ is CMake's
)
