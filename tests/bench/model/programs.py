"""Runs the programs that the model rests on."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .listing import Listing, parse_dump


class Failure(Exception):
    """A program is missing, or has refused."""


def output_of(command: list[str], given: str = "") -> str:
    try:
        done = subprocess.run(command, input=given, capture_output=True, text=True)
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise Failure(f"{' '.join(command)} failed:\n{done.stderr.strip()}")
    return done.stdout


@dataclass(frozen=True)
class Build:
    """A build folder of jitsort, and the emulator that its programs need, if any."""

    folder: Path
    emulator: tuple[str, ...] = ()

    def _run(self, program: str, *arguments: str) -> str:
        return output_of([*self.emulator, str(self.folder / "bin" / program), *arguments])

    def candidates(self, level: str, item: str, order: str, size: int) -> list[str]:
        """The first is the rule's choice."""
        return self._run("jitsort_candidates", level, item, order, str(size)).split()

    def listings(self, kernel: str) -> list[Listing]:
        return parse_dump(self._run("jitsort", "dump", "--kernel", kernel))

    def nanoseconds(self, kernel: str, size: int) -> float:
        """Of one real call on this CPU, whose output is checked."""
        rows = self._run("jitsort", "bench", "--kernel", kernel, "--size", str(size), "--json")
        return float(json.loads(rows)[0]["jitsort_ns"])
