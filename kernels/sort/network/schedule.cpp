#include "kernels/codegen/backend.hpp"
#include "kernels/model/key_order.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/networks/reorder.hpp"
#include "kernels/sort/network/spill_plan.hpp"
#include "kernels/sort/network/swaps.hpp"

namespace jitsort {
namespace {

class NetworkScheduler {
 public:
  NetworkScheduler(const KernelSpec& spec, ScalarProgram& program)
      : codec_(spec.item, spec.direction),
        item_bytes_(layout_of(spec.item).bytes),
        swap_(schedule_of(spec.as<ScalarNetwork>().swap)),
        program_(program),
        context_{program, words_of(spec.item), static_cast<uint8_t>(codec_.bytes), codec_.is_signed,
                 codec_.descending} {}

  void call_halves(unsigned wires) {
    const std::array<unsigned, 3> bounds{0, wires / 2, wires};
    for (Reg half = 0; half < 2; ++half) {
      if (bounds[half + 1] - bounds[half] < 2) continue;
      program_.note("sort items ", bounds[half], " to ", bounds[half + 1] - 1);
      program_.add({.op = Op::call_part, .a = half, .value = offset_of(bounds[half])});
    }
  }

  void run(const Network& network, bool may_reorder, ScalarTarget target) {
    if (swap_.in_memory != nullptr) return run_in_memory(network);
    // All but the data pointer and the spare hold items.
    const unsigned seats = (target.registers - 2) / context_.words;
    const bool reorders = may_reorder && network.wires > seats;
    run_in_registers(plan_spills(reorders ? reorder_for_locality(network, seats) : network, seats,
                                 target.pairs_accesses && !swap_.splits),
                     seats);
    if (swap_.splits) interleave_memory_steps(program_.steps);
  }

 private:
  [[nodiscard]] int64_t offset_of(unsigned wire) const { return int64_t{wire} * item_bytes_; }

  void note_comparator(unsigned low, unsigned high) {
    program_.note("comparator ", ++comparators_, ": items ", low, " and ", high);
  }

  void encode(Reg key) {
    const auto bytes = context_.word_bytes;
    if (codec_.swap_halves) program_.add({Op::swap_halves, key});
    if (!codec_.flip_negative) return;
    program_.add({Op::flip_negative, key, context_.spare, kNoReg, bytes});
    program_.add({Op::add_constant, key, context_.spare, kNoReg, bytes, {}, int64_t(codec_.bias)});
    if (bytes == 2) program_.add({Op::extend_signed, key});
  }

  void decode(Reg key) {
    const auto bytes = context_.word_bytes;
    if (codec_.flip_negative) {
      program_.add(
          {Op::add_constant, key, context_.spare, kNoReg, bytes, {}, int64_t(-codec_.bias)});
      program_.add({Op::flip_negative, key, context_.spare, kNoReg, bytes});
    }
    if (codec_.swap_halves) program_.add({Op::swap_halves, key});
  }

  void run_in_registers(const std::vector<SeatStep>& plan, unsigned seats) {
    Reg next = kDataReg + 1;
    context_.spare = next++;
    std::vector<ItemRegs> regs(seats, {kNoReg, kNoReg});
    for (ItemRegs& item : regs) {
      for (unsigned word = 0; word < context_.words; ++word) item[word] = next++;
    }
    for (const SeatStep& step : plan) {
      ItemRegs& item = regs[step.seat];
      if (step.kind == SeatStep::Kind::swap) {
        note_comparator(step.wire, step.high_wire);
        swap_.in_registers(context_, item, regs[step.high_seat]);
      } else if (step.kind == SeatStep::Kind::load) {
        for (unsigned word = 0; word < context_.words; ++word) {
          context_.load_word(item[word], kDataReg, offset_of(step.wire) + 8 * word);
        }
        if (step.is_outermost) encode(item[0]);
      } else {
        if (step.is_outermost) decode(item[0]);
        for (unsigned word = 0; word < context_.words; ++word) {
          context_.store_word(item[word], kDataReg, offset_of(step.wire) + 8 * word);
        }
      }
    }
  }

  void recode_in_place(unsigned wires, const char* what, void (NetworkScheduler::*recode)(Reg)) {
    if (!codec_.swap_halves && !codec_.flip_negative) return;
    program_.note(what, " the keys in place");
    for (unsigned wire = 0; wire < wires; ++wire) {
      context_.load_word(kFirstPointerSwapReg, kDataReg, offset_of(wire));
      (this->*recode)(kFirstPointerSwapReg);
      context_.store_word(kFirstPointerSwapReg, kDataReg, offset_of(wire));
    }
  }

  void run_in_memory(const Network& network) {
    context_.spare = kCountReg;
    recode_in_place(network.wires, "encode", &NetworkScheduler::encode);
    for (const Comparator wires : network.comparators) {
      note_comparator(wires.low, wires.high);
      swap_.in_memory(context_, offset_of(wires.low), offset_of(wires.high));
    }
    recode_in_place(network.wires, "decode", &NetworkScheduler::decode);
  }

  WordCodec codec_;
  unsigned item_bytes_;
  const SwapSchedule& swap_;
  ScalarProgram& program_;
  SwapContext context_;
  unsigned comparators_ = 0;
};

}  // namespace

void schedule_scalar_network(const KernelSpec& spec, ScalarProgram& program) {
  const ScalarTarget target = backend::scalar_target();
  const NetworkKind kind = spec.as<ScalarNetwork>().network;
  const auto wires = static_cast<unsigned>(spec.sizes.min);
  NetworkScheduler scheduler(spec, program);
  if (kind == NetworkKind::bose_nelson_recursive) {
    scheduler.call_halves(wires);
    Network merge{wires, {}};
    append_merge_of_halves(merge.comparators, 0, wires);
    scheduler.run(merge, false, target);
  } else {
    // The order is what tells BN-L from BN-P, so only Best is free to change.
    scheduler.run(make_network(kind, wires), kind == NetworkKind::best, target);
  }
}

}  // namespace jitsort
