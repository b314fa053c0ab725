// For a build that cannot run the generator.
#include "kernels/starter/tables.hpp"

namespace jitsort {

extern "C" {
const uint16_t starter_ladders[kLadderCount]{};
const StarterNumber starter_lists[1]{};
const StarterRecord starter_records[1]{};
const uint8_t starter_code[1]{};
}

}  // namespace jitsort
