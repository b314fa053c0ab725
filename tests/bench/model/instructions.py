"""What the model must know of single instructions, as listings spell them."""

import re

_VECTOR_REGISTER = re.compile(r"\b([xyz]mm|v|k)\d+\b")
_MOVE = re.compile(r"vmov[uadq]|vpbroadcast|kmov|mov |ld|st")
_SCALAR_COMPARATOR = re.compile(r"cmp |cmov|csel ")
_RELOAD = re.compile(r"v\w+ [xyzk].*\[rsp|ldu?r q\d+, \[sp")

# llvm-mca gives a landing pad 100 cycles. It also chains pushes and pops through the stack pointer,
# which CPUs track in their decoders.
_REWRITES = [
    (re.compile(r"endbr64|bti c"), "nop"),
    (re.compile(r"push (\w+)"), r"mov [rsp], \1"),
    (re.compile(r"pop (\w+)"), r"mov \1, [rsp]"),
]


def comparing_and_shuffling(instructions: list[str]) -> list[str]:
    """The vector instructions that compute; or, if there are none, the compares and selects."""
    vector = [one for one in instructions if _VECTOR_REGISTER.search(one) and not _MOVE.match(one)]
    return vector or [one for one in instructions if _SCALAR_COMPARATOR.match(one)]


def count_reloads(instructions: list[str]) -> int:
    """How many of them read a vector that was spilled to the stack."""
    return sum(1 for one in instructions if _RELOAD.match(one))


def for_simulation(instruction: str) -> str:
    for pattern, replacement in _REWRITES:
        if match := pattern.fullmatch(instruction):
            return match.expand(replacement)
    return instruction
