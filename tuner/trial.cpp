#include "tuner/trial.hpp"

#include "kernels/drivers/batches.hpp"
#include "kernels/drivers/ordering.hpp"

namespace jitsort {
namespace {

class TrialSource final : public KernelSource {
 public:
  TrialSource(const Trial& trial, const Kernel& candidate)
      : KernelSource(trial.problem.item, trial.problem.direction),
        single_(trial.single),
        candidate_(candidate) {}

  const Kernel& kernel_for(Operation operation, size_t) override {
    return operation == Operation::sort ? *single_ : candidate_;
  }

 private:
  const Kernel* single_;
  const Kernel& candidate_;
};

}  // namespace

void Trial::run(const Kernel& kernel, void* data, size_t arrays, size_t n) const {
  if (problem.operation == Operation::sort) {
    const size_t array_bytes = n * layout_of(problem.item).bytes;
    for (auto* array = static_cast<std::byte*>(data); arrays != 0; --arrays, array += array_bytes) {
      kernel.sort(array, n);
    }
    return;
  }
  TrialSource source(*this, kernel);
  if (problem.operation == Operation::argsort) {
    const KeyLayout layout =
        KeyLayout::of_array(kItemTypes[static_cast<size_t>(problem.item)], problem.direction);
    order.resize(n);
    scratch.resize(Orderer::bytes_to_argsort(layout, n) + 63);
    const Orderer orderer(layout, source,
                          &scratch[-reinterpret_cast<uintptr_t>(scratch.data()) % 64]);
    for (size_t i = 0; i < arrays; ++i)
      orderer.argsort(static_cast<std::byte*>(data) + i * n * layout.stride, n,
                      {order.data(), false});
    return;
  }
  if (problem.operation == Operation::rows) return sort_each_row({data, arrays, n, n}, source);
  sort_each_column({data, n, arrays, arrays}, source);
}

}  // namespace jitsort
