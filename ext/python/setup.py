"""Puts the library into the package.

`make wheel` and `make windows-wheel` name a finished one in PM_LIBRARY. Without that, as under
`pip install`, the project's Makefile builds one for this machine alone.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]
PREBUILT = os.environ.get("PM_LIBRARY")


def version() -> str:
    header = ROOT / "src" / "pm.h"
    if not header.exists():
        raise SystemExit("sqlite-pm is built in place, in its source tree; run 'make wheel' there")
    return re.findall(r'#define PM_VERSION "(.+)"', header.read_text(encoding="utf-8"))[0]


def platform_of(library: Path, machine: str) -> str:
    """On Linux, the floor is the newest version of glibc that the library asks for."""
    if library.suffix == ".dll":
        return "win_amd64"
    needs = subprocess.check_output(["readelf", "--version-info", library], text=True)
    floor = max(int(minor) for minor in re.findall(r"\bGLIBC_2\.(\d+)", needs))
    return machine.replace("linux", f"manylinux_2_{floor}")


class BuildWithLibrary(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "sqlite_pm")
        shutil.rmtree(package, ignore_errors=True)  # it may hold another platform's library
        super().run()
        if PREBUILT:
            shutil.copy(PREBUILT, package)
            shutil.copy(Path(PREBUILT).with_name("NOTICES"), package)
            return
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["make", "-s", "-j4", "-C", ROOT, f"BUILD={folder}"], check=True)
            for library in Path(folder).glob("pm.*"):
                shutil.copy(library, package)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """SQLite loads the library, not Python, so only the platform matters."""

    def get_tag(self) -> tuple[str, str, str]:
        machine = super().get_tag()[2]
        return "py3", "none", platform_of(Path(PREBUILT), machine) if PREBUILT else machine


setup(version=version(), distclass=PlatformDistribution,
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
