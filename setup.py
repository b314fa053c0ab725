"""Builds the extension module with CMake. pyproject.toml has the rest."""
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
# A free-threaded Python has no stable ABI, so it gets a wheel for its own version.
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if shutil.which("cmake") is None:
            sys.exit("CMake was not found. On Debian, install cmake, make and g++.")
        folder = Path(self.build_temp).resolve()
        # Afresh, so that an earlier CMAKE_ARGS does not linger.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        run_cmake("-S", str(ROOT), "-B", str(folder), f"-DPython_EXECUTABLE={sys.executable}",
                  "-DJITSORT_BUILD_PYTHON=ON", "-DBUILD_SHARED_LIBS=OFF", "-DJITSORT_BUILD_CLI=OFF",
                  "-DJITSORT_BUILD_EXAMPLES=OFF", *shlex.split(os.environ.get("CMAKE_ARGS", "")))
        run_cmake("--build", str(folder), "--parallel", jobs)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "lib" / target.name, target)
        shutil.copy(ROOT / "NOTICE", target.parent)


def run_cmake(*arguments: str) -> None:
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        sys.exit("CMake failed; its message is above.")


setup(
    version=re.findall(r"project\(jitsort VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("jitsort._native", sources=[], py_limited_api=HAS_STABLE_ABI)],
    cmdclass={"build_ext": BuildWithCMake},
    options={
        # One folder for every Python, so that they share the library and compile only the module.
        "build": {"build_base": "build-wheel", "build_temp": "build-wheel/cmake"},
        "bdist_wheel": {"py_limited_api": "cp311"} if HAS_STABLE_ABI else {},
    },
)
