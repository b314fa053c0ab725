#include "kernels/table/word.hpp"

#include "kernels/sort/shortcuts/scatter.hpp"

namespace jitsort::table {

Word::Word(Fields fields, Cursor from, Rows rows, unsigned most_bits, Texts texts,
           const Workers& workers)
    : next_(from) {
  while (next_.field < fields.size() && bits_ < most_bits) {
    const Field& field = fields[next_.field];
    const unsigned room = most_bits - bits_;
    if (field.is_text()) {
      if (texts == Texts::included && room >= TextCode::kFewestBits)
        take_text(field.column, rows, room);
      return;
    }
    Span span = next_.rest.bits != 0 ? next_.rest : field.span_of(rows, workers);
    const unsigned taken = std::min(span.bits, room);
    span.bits -= taken;
    if (taken != 0) numbers_[number_count_++] = {&field, span.base, span.low + span.bits, taken};
    bits_ += taken;
    next_ = {next_.field + (span.bits == 0 ? 1 : 0), 0, span};
  }
}

void Word::take_text(const Column& column, Rows rows, unsigned most_bits) {
  text_ = &column;
  depth_ = next_.depth;
  next_ = {next_.field + 1};

  std::array<uint64_t, PivotPoll::kSamples + 1> sampled;
  for (size_t i = 0; i < sampled.size(); ++i)
    sampled[i] =
        rows[sample_position(i, std::max<size_t>(rows.count / sampled.size(), 1)) % rows.count];
  const TextBlock samples(column, Rows::in(sampled.data(), sampled.size()), depth_);
  // The middle sample is likely to have the prefix that most rows have.
  std::array<std::pair<uint64_t, size_t>, sampled.size()> heads;
  for (size_t i = 0; i < heads.size(); ++i) heads[i] = {samples.texts[i].word(), i};
  std::nth_element(heads.begin(), heads.begin() + heads.size() / 2, heads.end());
  const size_t middle = heads[heads.size() / 2].second;

  Text pivot{};
  read_texts(column, Rows::from(sampled[middle], 1), depth_, &pivot, &pivot_spare_);
  pivot_ = {pivot, depth_};
  PivotPoll poll;
  for (size_t i = 0; i < sampled.size(); ++i) {
    if (i != middle) poll.add(pivot, samples.texts[i]);
  }
  code_ = TextCode(most_bits, poll.wants_pivot(), column.order.direction);
  bits_ += code_.bits();
}

void Word::add_to(Rows rows, unsigned shift, uint64_t* tags) const {
  rows.for_each_block([&](size_t start, Rows block) { add_to_block(block, shift, tags + start); });
}

void Word::add_to_block(Rows block, unsigned shift, uint64_t* tags) const {
  unsigned above = shift + bits_;
  for (size_t n = 0; n < number_count_; ++n) {
    const auto [field, base, low, bits] = numbers_[n];
    above -= bits;
    Ordinals room;
    const OrdinalsAt ordinals = field->read(block, room);
    const uint64_t mask = low_bits(bits) << above;
    // A rotation would do, but vectors have none.
    const auto add = [&, base = base](auto move) {
      for (size_t i = 0; i < block.count; ++i) tags[i] |= move(ordinals[i] - base) & mask;
    };
    if (low > above) {
      add([by = low - above](uint64_t distance) { return distance >> by; });
    } else {
      add([by = above - low](uint64_t distance) { return distance << by; });
    }
  }
  if (text_ == nullptr) return;
  TextBlock strings(*text_, block, depth_);
  const TextCode code = code_;
  if (!code.has_pivot()) {
    for (size_t i = 0; i < block.count; ++i) tags[i] |= code.of(strings.texts[i]) << shift;
    return;
  }
  static constexpr std::array<uint16_t, kBlockRows> kOnePivot{};
  std::array<uint64_t, kBlockRows> codes;
  code.encode_beside(&pivot_, kOnePivot.data(), {strings.texts.data(), block.count}, codes.data());
  for (size_t i = 0; i < block.count; ++i) tags[i] |= codes[i] << shift;
}

}  // namespace jitsort::table
