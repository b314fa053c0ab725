"""The model's parsing and arithmetic. None of it needs llvm-mca or a build."""

import unittest

from .instructions import comparing_and_shuffling, count_reloads, for_simulation
from .listing import Listing, longest_loop, parse_dump, usual_path
from .mca import Cost, cycles_in, limit_in
from .programs import Failure, output_of
from .tables import as_markdown, ranked

DUMP = """\
; sort.u32.asc.17-32.avx2.bitonic.v256.r4
; 64 bytes of instructions, 96 with constants
    0: f30f1efa                 endbr64
L2:
; compare each key with the next
    4: c5fc1007                 vmovups ymm0, [rdi]
    8: c4e27d17c0               vptest ymm0, ymm0
    d: 0f8506000000             jne L1
   13: 4c39c8                   cmp r8, r9
   16: 72ec                     short jb L2
   18: e904000000               jmp L3
L1:
   1d: c4e27d3bc1               vpminud ymm0, ymm0, ymm1
L3:
   22: c3                       ret
constants:
   40: 00000000ffffffff

; sort.u32.asc.2-64.avx2.blocks.v256.r8
; C++ compiled into the library
"""

TABLES = """\
Resources:
[0]   - P0:1
[1]   - P01:2 P0, P1
[2]   - P015:3 P0, P1, P5
[10]  - P5:1

[8]: Resources (<Name> | <Name>[<ReleaseAtCycle>] | <Name>[<AcquireAtCycle>,<ReleaseAtCycle])

[1]    [2]    [8]                  [9]          Instructions:
"""
MIN = " 1      1     P01,P015             VPMINSDYrr   vpminsd\tymm0, ymm1, ymm2\n"
SHUFFLE = " 1      1     P015,P5              VPSHUFDYri   vpshufd\tymm0, ymm1, 1\n"
BLEND = " 3      3     P015[3]              VPBLENDVB    vpblendvb\tymm0, ymm1, ymm2, ymm3\n"
LATE = " 1      5     P015[1,5],P5[1,5]    VPCOMPRESS   vpcompressd\tymm0, ymm1\n"


def listing_of(*instructions: str, **labels: int) -> Listing:
    return Listing("kernel", list(instructions), labels)


class Listings(unittest.TestCase):
    def test_a_dump_gives_each_kernel_without_notes_bytes_or_constants(self) -> None:
        kernel, driver = parse_dump(DUMP)
        self.assertEqual(kernel.name, "sort.u32.asc.17-32.avx2.bitonic.v256.r4")
        self.assertEqual(kernel.instructions[4:], [
            "cmp r8, r9", "jb L2", "jmp L3", "vpminud ymm0, ymm0, ymm1", "ret"])
        self.assertEqual(kernel.labels, {"L2": 1, "L1": 7, "L3": 8})
        self.assertEqual(driver.instructions, [])
        self.assertIsNone(usual_path(driver))

    def test_other_text_is_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "kernel's name"):
            parse_dump("usage: jitsort")

    def test_the_usual_path_leaves_the_scan_for_order_at_once(self) -> None:
        self.assertEqual(usual_path(parse_dump(DUMP)[0]), [
            "endbr64", "vmovups ymm0, [rdi]", "vptest ymm0, ymm0", "jne L1",
            "vpminud ymm0, ymm0, ymm1"])
        neon = listing_of("cmp x16, 0", "b.eq L0", "br x16", "b L1", "nop", "ret", L0=3, L1=5)
        self.assertEqual(usual_path(neon), ["cmp x16, 0", "b.eq L0", "b L1"])

    def test_a_path_that_cannot_be_foreseen_is_not_guessed(self) -> None:
        for listing in (listing_of("cmp eax, ecx", "jb L0", "xchg eax, ecx", "ret", L0=3),
                        listing_of("vptest ymm0, ymm0", "jne L0", "ret", L0=0),
                        listing_of("call qword ptr [rdx]", "ret"),
                        listing_of("jmp qword ptr [rdx]", "ret"),
                        listing_of("blr x16", "ret")):
            self.assertIsNone(usual_path(listing), listing)

    def test_the_longest_loop_has_no_branch_inside(self) -> None:
        nested = listing_of("a", "b1", "jne L1", "c", "d", "jne L2", "jne L0", L0=0, L1=1, L2=3)
        self.assertEqual(longest_loop(nested), ["c", "d", "jne L2"])
        self.assertIsNone(longest_loop(parse_dump(DUMP)[0]))


class Instructions(unittest.TestCase):
    def test_the_limit_counts_vector_work_or_else_scalar_comparators(self) -> None:
        scalar = ["cmp eax, ecx", "cmovb eax, ecx", "csel x0, x1, x2, lo"]
        vector = ["vpminud ymm0, ymm1, [rsp]", "zip1 v0.4s, v1.4s, v2.4s", "vmovmskps eax, ymm0"]
        moves = ["mov eax, [rdi]", "vmovups ymm0, [rdi]", "kmovd k1, [rax]", "mov v1.16b, v0.16b"]
        self.assertEqual(comparing_and_shuffling(scalar + moves + vector), vector)
        self.assertEqual(comparing_and_shuffling(scalar + moves), scalar)

    def test_reloads_are_reads_of_vectors_from_the_stack(self) -> None:
        reloads = ["vmovups ymm0, [rsp+32]", "vpminud ymm0, ymm1, [rsp]", "ldr q3, [sp, 16]"]
        others = ["vmovups [rsp], ymm0", "vmovups ymm0, [rdi]", "str q3, [sp]", "ldp d8, d9, [sp]"]
        self.assertEqual((count_reloads(reloads), count_reloads(others)), (3, 0))

    def test_what_llvm_mca_misjudges_is_rewritten(self) -> None:
        self.assertEqual([for_simulation(one) for one in ("endbr64", "pop r12", "popcnt eax, eax")],
                         ["nop", "mov r12, [rsp]", "popcnt eax, eax"])


class Figures(unittest.TestCase):
    def test_cycles_are_for_one_iteration(self) -> None:
        self.assertEqual(cycles_in("Iterations:   8\nInstructions: 80\nTotal Cycles: 100\n"), 12.5)

    def test_the_busiest_group_of_ports_sets_the_limit(self) -> None:
        self.assertEqual(limit_in(TABLES + 6 * MIN + SHUFFLE), 3)
        self.assertEqual(limit_in(TABLES + 2 * MIN + 5 * SHUFFLE), 5)
        self.assertEqual(limit_in(TABLES + 2 * MIN + SHUFFLE + 3 * BLEND), 4)
        self.assertEqual(limit_in(TABLES + LATE), 4)

    def test_a_report_without_figures_is_an_error(self) -> None:
        self.assertRaises(ValueError, cycles_in, TABLES)
        self.assertRaises(ValueError, limit_in, "Iterations: 8\n")

    def test_candidates_are_ranked_by_their_geometric_mean(self) -> None:
        cycles = {"rule": (4, 9), "slow": (12, 12), "fast": (1, 9)}
        speeds = ranked({name: [Cost(one, 0, 0) for one in own] for name, own in cycles.items()})
        self.assertEqual([(name, round(speed, 6)) for name, speed in speeds],
                         [("fast", 2), ("rule", 1), ("slow", 0.5)])

    def test_a_table_is_aligned(self) -> None:
        self.assertEqual(as_markdown([["n", "cycles"], ["128"]]),
                         "| n   | cycles |\n| --- | ------ |\n| 128 |        |")


class Programs(unittest.TestCase):
    def test_a_failure_names_the_program_and_its_complaint(self) -> None:
        with self.assertRaisesRegex(Failure, "cannot run /no/such/program"):
            output_of(["/no/such/program"])
        with self.assertRaisesRegex(Failure, "failed:\nrefused$"):
            output_of(["sh", "-c", "cat >&2; exit 1"], "refused")
