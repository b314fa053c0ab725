"""The model's tables, each for the CPUs of one level."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import geometric_mean

from .listing import longest_loop, usual_path
from .mca import Cost, Cpu, simulate
from .programs import Build

Row = list[str]
Case = tuple[str, int]  # an item type and a size

_TIMINGS = 9  # the best one counts


@dataclass(frozen=True)
class Subject:
    cpus: list[Cpu]
    build: Build
    order: str

    def candidates(self, case: Case) -> list[str]:
        item, size = case
        return self.build.candidates(self.cpus[0].level, item, self.order, size)

    def path_of(self, kernel: str) -> list[str] | None:
        return usual_path(self.build.listings(kernel)[0])

    def costs(self, instructions: list[str]) -> list[Cost]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda cpu: simulate(cpu, instructions), self.cpus))

    def heading(self, *first: str) -> Row:
        return [*first, "reloads", *(cpu.name for cpu in self.cpus)]


def cells(costs: list[Cost]) -> Row:
    return [str(costs[0].reloads), *(f"{cost.cycles:.0f} ({cost.limit:.0f})" for cost in costs)]


def short_name(kernel: str) -> str:
    """Without the operation, type and order, which the row gives."""
    return kernel.split(".", 3)[3]


def choices_table(subject: Subject, cases: list[Case]) -> list[Row]:
    """The rule's choice for each case. A kernel that loops is shown by its pieces, each once."""
    shown = set()
    rows = [subject.heading("type", "n", "kernel", "cycles of")]
    for case in cases:
        listings = subject.build.listings(subject.candidates(case)[0])
        start = [case[0], str(case[1])]
        if path := usual_path(listings[0]):
            costs = subject.costs(path)
            rows.append([*start, short_name(listings[0].name), "a call", *cells(costs)])
            continue
        rows.append([*start, short_name(listings[0].name), "not simulated"])
        for listing in listings:
            if listing.name not in shown and (loop := longest_loop(listing)):
                shown.add(listing.name)
                rows.append(["", "", listing.name, "a loop pass", *cells(subject.costs(loop))])
    return rows


def ranked(costs: dict[str, list[Cost]]) -> list[tuple[str, float]]:
    """Fastest first, with the first kernel's cycles over each one's, averaged over the CPUs."""
    means = {name: geometric_mean(cost.cycles for cost in own) for name, own in costs.items()}
    first = next(iter(means.values()))
    return sorted(((name, first / mean) for name, mean in means.items()), key=lambda row: -row[1])


def candidates_table(subject: Subject, cases: list[Case], most: int) -> list[Row]:
    """The rule's choice beside the `most` fastest other candidates that can be simulated."""
    rows = [subject.heading("type", "n", "kernel", "speed")]
    for case in cases:
        choice, *others = subject.candidates(case)
        start = [case[0], str(case[1])]
        if not (path := subject.path_of(choice)):
            rows.append([*start, short_name(choice), "not simulated"])
            continue
        costs = {choice: subject.costs(path)}
        for name in others:
            if path := subject.path_of(name):
                costs[name] = subject.costs(path)
        rows.append([*start, short_name(choice), "the rule", *cells(costs[choice])])
        rivals = [row for row in ranked(costs) if row[0] != choice]
        rows += [["", "", short_name(name), f"{speed:.2f}x", *cells(costs[name])]
                 for name, speed in rivals[:most]]
    return rows


def timings_table(subject: Subject, cases: list[Case], gigahertz: float) -> list[Row]:
    """The rule's choice on the subject's only CPU, which must be the one that runs this."""
    rows = [[*subject.heading("type", "n", "kernel"), "timed", "timed over simulated"]]
    for item, size in cases:
        choice = subject.candidates((item, size))[0]
        if path := subject.path_of(choice):
            costs = subject.costs(path)
            best = min(subject.build.nanoseconds(choice, size) for _ in range(_TIMINGS))
            timed = gigahertz * best
            rows.append([item, str(size), short_name(choice), *cells(costs), f"{timed:.0f}",
                         f"{timed / costs[0].cycles:.2f}"])
    return rows


def as_markdown(rows: list[Row]) -> str:
    """The first row is the heading. A shorter row gets empty cells."""
    full = [row + [""] * (len(rows[0]) - len(row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*full)]
    full.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in full)
