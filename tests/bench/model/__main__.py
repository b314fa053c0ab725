"""The command line of ./run model."""

import argparse
import platform
import sys
from pathlib import Path

from .mca import CPUS
from .programs import Build, Failure
from .tables import Subject, as_markdown, candidates_table, choices_table, timings_table

LEVELS = list(dict.fromkeys(cpu.level for cpu in CPUS))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run model", description="Prints the cycles that llvm-mca simulates for the kernels "
        "that the rule chooses, beside the limit that the min, max and shuffle ports set.")
    parser.add_argument("--isa", nargs="+", choices=LEVELS, default=LEVELS)
    parser.add_argument("--cpu", nargs="+", choices=sorted({cpu.name for cpu in CPUS}))
    parser.add_argument("--type", nargs="+", default=["u16", "u32", "f32", "u64", "f64", "kv64"])
    parser.add_argument("--size", nargs="+", type=int, default=[4, 8, 16, 32, 64, 128])
    parser.add_argument("--order", choices=["asc", "desc"], default="asc")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--candidates", nargs="?", type=int, const=3, metavar="COUNT",
                      help="also show the fastest other candidates (default 3)")
    mode.add_argument("--time", type=float, metavar="GHZ",
                      help="also time each kernel here, at this clock; name this CPU with --cpu")
    parser.add_argument("--list-levels", action="store_true",
                        help="only name the levels that would be simulated")
    parser.add_argument("--native-build", type=Path, default=Path("build"), metavar="FOLDER")
    parser.add_argument("--arm64-build", type=Path, default=Path("build-arm64"), metavar="FOLDER")
    arguments = parser.parse_args()
    if (arguments.candidates or 0) < 0 or (arguments.time is not None and arguments.time <= 0):
        parser.error("a count cannot be negative, and a clock must be above zero")
    return arguments


def subjects_of(arguments: argparse.Namespace) -> list[Subject]:
    """An AArch64 machine has no build that generates x86 code."""
    is_arm = platform.machine() == "aarch64"
    subjects = []
    for level in arguments.isa:
        cpus = [cpu for cpu in CPUS if cpu.level == level and (cpu.is_arm or not is_arm)
                and (arguments.cpu is None or cpu.name in arguments.cpu)]
        if cpus:
            build = (Build(arguments.native_build) if cpus[0].is_arm == is_arm
                     else Build(arguments.arm64_build, ("qemu-aarch64",)))
            subjects.append(Subject(cpus, build, arguments.order))
    if not subjects:
        raise Failure("none of these CPUs has one of these levels that this machine can generate")
    if arguments.time and (len(subjects) > 1 or len(subjects[0].cpus) > 1
                           or subjects[0].build.emulator):
        raise Failure("--time needs --cpu and --isa to name this machine's CPU and one level")
    return subjects


def main() -> None:
    arguments = parse_arguments()
    cases = [(item, size) for item in arguments.type for size in arguments.size]
    for subject in subjects_of(arguments):
        if arguments.list_levels:
            print(subject.cpus[0].level)
            continue
        if arguments.time:
            rows = timings_table(subject, cases, arguments.time)
        elif arguments.candidates is not None:
            rows = candidates_table(subject, cases, arguments.candidates)
        else:
            rows = choices_table(subject, cases)
        print(f"{subject.cpus[0].level}: simulated cycles (the ports' limit)\n")
        print(as_markdown(rows), end="\n\n", flush=True)


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(f"./run model: {failure}")
