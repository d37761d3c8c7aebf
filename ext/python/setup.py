"""Puts the library and the sqlite-pm command into the wheel.

`make wheel` and `make windows-wheel` name a finished library in PM_LIBRARY, with the command and
NOTICES beside it. Without that, as under `pip install`, the project's Makefile builds both for this
machine alone.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.install import install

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
    """`make portable` has checked glibc's version. A pip before 20.3 knows only the second name."""
    if library.suffix == ".dll":
        return "win_amd64"
    return ".".join(machine.replace("linux", name) for name in ("manylinux_2_17", "manylinux2014"))


def copy_into(folder: Path, file: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(file, folder)


class InstallWithBinaries(install):
    """The command goes on PATH as it is, so no Python stands between it and pipes or signals."""

    def run(self) -> None:
        super().run()
        if PREBUILT:
            copy_into(Path(self.install_lib, "sqlite_pm"), Path(PREBUILT).with_name("NOTICES"))
            self.add_binaries(Path(PREBUILT))
            return
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["make", "-s", "-j4", "-C", ROOT, f"BUILD={folder}"], check=True)
            self.add_binaries(next(Path(folder).glob("pm.*")))

    def add_binaries(self, library: Path) -> None:
        command = "sqlite-pm.exe" if library.suffix == ".dll" else "sqlite-pm"
        copy_into(Path(self.install_scripts), library.with_name(command))
        copy_into(Path(self.install_lib, "sqlite_pm"), library)
        # `sqlite-pm --sql` looks for it here. It is a copy, since a wheel cannot hold links.
        copy_into(Path(self.install_data, "lib", "sqlite-pm"), library)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """SQLite loads the library, not Python, so only the platform matters."""

    def get_tag(self) -> tuple[str, str, str]:
        machine = super().get_tag()[2]
        return "py3", "none", platform_of(Path(PREBUILT), machine) if PREBUILT else machine


setup(version=version(), distclass=PlatformDistribution,
      cmdclass={"install": InstallWithBinaries, "bdist_wheel": WheelForAnyPython})
