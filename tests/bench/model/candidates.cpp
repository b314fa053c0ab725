// jitsort_candidates LEVEL TYPE ORDER SIZE: as `jitsort candidates`, but this CPU need not have the
// level. The first name is the rule's choice.
#include <iostream>

#include "kernels/model/operation.hpp"
#include "kernels/model/text.hpp"
#include "kernels/sort/sort.hpp"

int main(int argc, char** argv) {
  using namespace jitsort;
  try {
    if (argc != 5) throw BadArgument("usage: jitsort_candidates LEVEL TYPE ORDER SIZE");
    const Isa level = find_name(kIsas, argv[1], "level").id;
    const Item item = find_name(kItems, argv[2], "type").served_by;
    const Direction direction = find_name(kDirections, argv[3], "order").id;
    const auto n = parse_number<size_t>(argv[4], "a size");
    if (n < 2) throw BadArgument("kernels start at 2 items");
    const Slot slot = sort_slot(item, direction, sort_slot_of(n));
    for (const KernelSpec& spec : candidates_for(slot, level, TuningEffort::thorough))
      std::cout << spec.name() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
