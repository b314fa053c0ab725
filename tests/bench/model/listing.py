"""Reads what `jitsort dump` prints, and finds the instructions that a call runs."""

import re
from dataclasses import dataclass, field

_INSTRUCTION = re.compile(r" *[0-9a-f]+: [0-9a-f]+ +(?:short )?(\S.*)")
_LABEL = re.compile(r"(L\d+):")
_BRANCH = re.compile(r"(j[a-z]+|b|b\.[a-z]+) (L\d+)")
_ALWAYS_TAKEN = ("jmp", "b")
_CALLS = ("call", "blr", "jmp", "br")  # without a label, the jumps lead to another kernel
# AArch64 moves the mask to x16 to test it.
_VECTOR_TEST = re.compile(r"vptest |kortest|cmp x16, 0$")


@dataclass
class Listing:
    name: str
    instructions: list[str] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)  # the index of what follows each

    def target_of(self, index: int) -> int | None:
        branch = _BRANCH.fullmatch(self.instructions[index])
        return self.labels[branch[2]] if branch else None


def parse_dump(text: str) -> list[Listing]:
    """The kernel, then all that it calls. One that is written in C++ has no instructions."""
    listings = []
    for block in text.strip().split("\n\n"):
        header, *lines = block.splitlines()
        if not header.startswith("; "):
            raise ValueError(f"a listing starts with its kernel's name, not with {header!r}")
        listing = Listing(header[2:])
        for line in lines:
            if instruction := _INSTRUCTION.fullmatch(line):
                listing.instructions.append(instruction[1])
            elif label := _LABEL.fullmatch(line):
                listing.labels[label[1]] = len(listing.instructions)
        listings.append(listing)
    return listings


def usual_path(listing: Listing) -> list[str] | None:
    """What a call on random keys runs, or None if that depends on the keys, on n or on a callee.

    A forward branch on a vector test leads to the usual case: the keys are out of order, or none
    of them is special. Any other conditional branch cannot be foreseen.
    """
    path: list[str] = []
    index = 0
    while index < len(listing.instructions):
        instruction = listing.instructions[index]
        mnemonic = instruction.split()[0]
        target = listing.target_of(index)
        if mnemonic == "ret":
            return path
        if target is None:
            if mnemonic in _CALLS:
                return None
        elif target <= index or not (mnemonic in _ALWAYS_TAKEN or _VECTOR_TEST.match(path[-1])):
            return None
        path.append(instruction)
        index = index + 1 if target is None else target
    return None


def longest_loop(listing: Listing) -> list[str] | None:
    """One pass of the longest loop that has no branch inside it, or None if there is none."""
    loops = []
    after_last_branch = 0
    for index in range(len(listing.instructions)):
        target = listing.target_of(index)
        if target is None:
            continue
        if after_last_branch <= target <= index:
            loops.append(listing.instructions[target:index + 1])
        after_last_branch = index + 1
    return max(loops, key=len) if loops else None
