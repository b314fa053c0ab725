#include "kernels/sort/rss/rss.hpp"

namespace jitsort {
namespace {

// The paper keeps a key and a splitter register per item of a block. Register renaming makes one
// of each enough, and that is what lets a block of five fit x86-64's fifteen registers.
enum : Reg {
  kItemKey = kContextReg + 1,
  kScratchReg,
  kSplitter0,
  kSplitter1,
  kSplitter2,
  kFirstBucketIndex,
};

class ClassifierScheduler {
 public:
  ClassifierScheduler(const KernelSpec& spec, ScalarProgram& program)
      : layout_(layout_of(spec.item)),
        ordinals_(spec.item, spec.direction),
        flip_reg_(static_cast<Reg>(kFirstBucketIndex + spec.as<Classify>().block)),
        bytes_(std::max<uint8_t>(layout_.key_bytes, 4)),
        program_(program) {}

  void load_constants() {
    program_.note("the splitters stay in registers");
    for (Reg i = 0; i < 3; ++i) {
      const auto offset = static_cast<int64_t>(offsetof(Buckets, splitters) + 8 * i);
      program_.add({Op::load, Reg(kSplitter0 + i), kContextReg, kNoReg, 8, {}, offset});
    }
    if (ordinals_.flip != 0) {
      program_.add({.op = Op::constant, .dst = flip_reg_, .value = int64_t(ordinals_.flip)});
    }
  }

  // Runs while at least `block` items are left.
  void loop(unsigned block) {
    const int64_t top = program_.new_label();
    const int64_t done = program_.new_label();
    const ScalarStep compare_count{.op = Op::compare, .a = kCountReg, .value = block};
    program_.add(compare_count);
    program_.add({.op = Op::jump_if, .value = done});
    program_.add({.op = Op::label, .value = top});
    for (unsigned i = 0; i < block; ++i) classify(i, block);
    for (unsigned i = 0; i < block; ++i) append(i, block);
    program_.note("advance");
    program_.add({Op::address, kDataReg, kDataReg, kNoReg, 8, {}, block * layout_.bytes});
    program_.add({Op::address, kCountReg, kCountReg, kNoReg, 8, {}, -int64_t{block}});
    program_.add(compare_count);
    program_.add({.op = Op::jump_unless, .value = top});
    program_.add({.op = Op::label, .value = done});
  }

 private:
  void classify(unsigned i, unsigned block) {
    const auto bucket = static_cast<Reg>(kFirstBucketIndex + i);
    program_.note("classify item ", i + 1, " of ", block);
    program_.add({Op::load, kItemKey, kDataReg, kNoReg, layout_.key_bytes, {}, i * layout_.bytes});
    if (layout_.kind == KeyKind::floating) {
      program_.add({Op::flip_negative, kItemKey, kScratchReg, kNoReg, layout_.key_bytes});
    }
    if (ordinals_.flip != 0) program_.add({Op::bit_xor, kItemKey, flip_reg_, kNoReg, bytes_});
    if (ordinals_.bias != 0) {
      program_.add(
          {Op::add_constant, kItemKey, kScratchReg, kNoReg, bytes_, {}, int64_t(ordinals_.bias)});
      if (layout_.key_bytes == 2) program_.add({Op::extend, kItemKey});
    }
    program_.add({.op = Op::compare, .a = kSplitter1, .b = kItemKey, .bytes = bytes_});
    program_.add({Op::select, kScratchReg, kSplitter2, kSplitter0, bytes_});
    program_.add({Op::set_flag, bucket});
    program_.add({.op = Op::compare, .a = kScratchReg, .b = kItemKey, .bytes = bytes_});
    program_.add({Op::append_below, bucket});
  }

  void append(unsigned i, unsigned block) {
    const auto bucket = static_cast<Reg>(kFirstBucketIndex + i);
    const uint8_t word = std::min<uint8_t>(layout_.bytes, 8);
    program_.note("append item ", i + 1, " of ", block, " to its bucket");
    program_.add({Op::load, kScratchReg, kContextReg, bucket});
    for (unsigned offset = 0; offset < layout_.bytes; offset += word) {
      program_.add({Op::load, kItemKey, kDataReg, kNoReg, word, {}, i * layout_.bytes + offset});
      program_.add({Op::store, kItemKey, kScratchReg, kNoReg, word, {}, offset});
    }
    program_.add({Op::address, kScratchReg, kScratchReg, kNoReg, 8, {}, layout_.bytes});
    program_.add({Op::store, kScratchReg, kContextReg, bucket});
  }

  const ItemLayout& layout_;
  OrdinalMap ordinals_;
  Reg flip_reg_;
  uint8_t bytes_;
  ScalarProgram& program_;
};

}  // namespace

void schedule_classifier(const KernelSpec& spec, ScalarProgram& program) {
  static_assert(offsetof(Buckets, ends) == 0);
  ClassifierScheduler scheduler(spec, program);
  scheduler.load_constants();
  scheduler.loop(spec.as<Classify>().block);
  if (spec.as<Classify>().block > 1) scheduler.loop(1);
}

}  // namespace jitsort
