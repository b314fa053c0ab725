#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/export/assembly.hpp"
#include "kernels/export/files.hpp"

namespace jitsort {
namespace {

// In a section of its own, which the linker can drop.
std::string function_of(const KernelSpec& kernel, const std::string& symbol) {
  return concat("\n/* ", kernel.name(), "\n * ", kernel.family->summary, " */\n",
                "\t.section .text.", symbol, ",\"ax\",%progbits\n", hidden_global(symbol),
                function_text(symbol, kernel.family->generate(kernel, true)));
}

}  // namespace

std::string assembly_text(const ExportPlan& plan) {
  const backend::SourceTarget target = backend::source_target();
  std::string text = concat("#if ", target.condition, '\n');
  for (const KernelSpec& kernel : plan.kernels) text += function_of(kernel, plan.symbol_of(kernel));
  return concat(text, R"(
/* Every function starts with a landing pad, so a program may keep its branch protection. */
	.section .note.gnu.property,"a",%note
	.balign 8
	.long 4, 16, 5
	.asciz "GNU"
	.long )",
                target.landing_pad_property, R"(, 0
#endif

#ifdef __ELF__
	.section .note.GNU-stack,"",%progbits
#endif
)");
}

}  // namespace jitsort
