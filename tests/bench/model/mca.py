"""Asks llvm-mca for cycles, and works the ports' limit out from its tables."""

import re
from collections import Counter
from dataclasses import dataclass

from .instructions import comparing_and_shuffling, count_reloads, for_simulation
from .programs import output_of

MCA = "llvm-mca-22"

# Enough calls in a row that filling and draining the pipeline costs about 1%.
_INSTRUCTIONS_A_RUN = 15000
_FEWEST_CALLS = 5


@dataclass(frozen=True)
class Cpu:
    name: str
    level: str
    llvm_name: str

    @property
    def is_arm(self) -> bool:
        return self.level == "neon"


CPUS = [
    Cpu("skylake", "avx2", "skylake"),
    Cpu("ice-lake", "avx2", "icelake-server"),
    Cpu("sapphire-rapids", "avx2", "sapphirerapids"),
    Cpu("zen3", "avx2", "znver3"),
    Cpu("skylake", "avx512", "skylake-avx512"),
    Cpu("ice-lake", "avx512", "icelake-server"),
    Cpu("sapphire-rapids", "avx512", "sapphirerapids"),
    Cpu("zen4", "avx512", "znver4"),
    Cpu("neoverse-n1", "neon", "neoverse-n1"),
    Cpu("neoverse-v2", "neon", "neoverse-v2"),
]


@dataclass(frozen=True)
class Cost:
    cycles: float
    limit: float
    reloads: int


def cycles_in(report: str) -> float:
    """For one iteration."""
    figures = dict(re.findall(r"^(Iterations|Total Cycles): +(\d+)$", report, re.MULTILINE))
    if len(figures) != 2:
        raise ValueError(f"{MCA} printed no total of cycles")
    return int(figures["Total Cycles"]) / int(figures["Iterations"])


def limit_in(tables: str) -> float:
    """The cycles that the busiest port, or group of ports, needs for these instructions.

    The tables charge an instruction to each group that includes the ports that it can run on.
    """
    units = {name: int(count)
             for name, count in re.findall(r"^\[\d+\] +- (\w+):(\d+)", tables, re.MULTILINE)}
    _, heading, rows = tables.partition("Instructions:\n")
    if not units or not heading:
        raise ValueError(f"{MCA} printed no instruction tables")
    busy: Counter[str] = Counter()
    for name, start, end in re.findall(r"(\w+)(?:\[(?:(\d+),)?(\d+)\])?", rows):
        if name in units:
            busy[name] += int(end or 1) - int(start or 0)
    return max((cycles / units[name] for name, cycles in busy.items()), default=0)


def _run_mca(cpu: Cpu, instructions: list[str], *options: str) -> str:
    lines = [] if cpu.is_arm else [".intel_syntax noprefix"]
    lines += map(for_simulation, instructions)
    triple = "aarch64" if cpu.is_arm else "x86_64"
    return output_of([MCA, f"-mtriple={triple}", f"-mcpu={cpu.llvm_name}", "-resource-pressure=0",
                      *options], "\n".join(lines) + "\n")


def simulate(cpu: Cpu, instructions: list[str]) -> Cost:
    """The cost of one pass over the instructions, among many passes in a row."""
    calls = max(_INSTRUCTIONS_A_RUN // len(instructions), _FEWEST_CALLS)
    report = _run_mca(cpu, instructions, f"-iterations={calls}", "-instruction-info=0")
    work = comparing_and_shuffling(instructions)
    limit = limit_in(_run_mca(cpu, work, "-instruction-tables=full")) if work else 0
    return Cost(cycles_in(report), limit, count_reloads(instructions))
