"""Builds the library with the project's Makefile, and puts it into the package."""

import re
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


def version() -> str:
    header = ROOT / "src" / "pm.h"
    if not header.exists():
        raise SystemExit("sqlite-pm is built in place, in its source tree; run 'make wheel' there")
    return re.findall(r'#define PM_VERSION "(.+)"', header.read_text(encoding="utf-8"))[0]


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["make", "-s", "-j4", "-C", ROOT, f"BUILD={folder}"], check=True)
            for library in Path(folder).glob("pm.*"):
                self.copy_file(str(library), str(Path(self.build_lib, "sqlite_pm", library.name)))


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """SQLite loads the library, not Python, so only the platform matters."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=version(), distclass=PlatformDistribution,
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
