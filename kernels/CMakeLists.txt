jitsort_add_layer(jitsort_kernels STATIC
  ${JITSORT_BACKEND}/cpu.cpp
  code_region.cpp
  drivers/argsort.cpp
  drivers/blocks.cpp
  drivers/by_comparator.cpp
  drivers/columns.cpp
  drivers/counting.cpp
  drivers/drivers.cpp
  drivers/introsort.cpp
  drivers/ordering.cpp
  drivers/rows.cpp
  drivers/rss.cpp
  drivers/segments.cpp
  drivers/selection.cpp
  drivers/split.cpp
  drivers/tagged.cpp
  drivers/widened.cpp
  drivers/window_order.cpp
  estimate.cpp
  families.cpp
  families/argsorts.cpp
  families/batches.cpp
  families/block_merge.cpp
  families/partitioning.cpp
  families/sample_sort.cpp
  families/scalar_networks.cpp
  families/tagged_sort.cpp
  families/vector_networks.cpp
  networks/bitonic.cpp
  networks/construct.cpp
  networks/prune.cpp
  networks/reorder.cpp
  portable/by_rank.cpp
  portable/classifier.cpp
  portable/networks_iswp.cpp
  portable/networks_tcop.cpp
  portable/networks_tie.cpp
  schedule/across_lanes.cpp
  schedule/bitonic_kernels.cpp
  schedule/bitonic_rows.cpp
  schedule/census.cpp
  schedule/classifier.cpp
  schedule/deinterleave.cpp
  schedule/lane_networks.cpp
  schedule/order_scan.cpp
  schedule/partition.cpp
  schedule/pattern.cpp
  schedule/ranking.cpp
  schedule/register_allocator.cpp
  schedule/row_ops.cpp
  schedule/scalar_network.cpp
  schedule/spill_plan.cpp
  schedule/swaps.cpp
  schedule/tags.cpp
  schedule/transpose.cpp
  schedule/vector_ops.cpp
  schedule/vector_program.cpp
  spec.cpp
  store.cpp
)

if(JITSORT_PORTABLE_ONLY)
  target_sources(jitsort_kernels PRIVATE portable/no_backend.cpp)
else()
  target_link_libraries(jitsort_kernels PRIVATE asmjit::asmjit)
  target_sources(jitsort_kernels PRIVATE assembly/assembly.cpp assembly/call_frame.cpp)
  foreach(file scalar_assembler shuffles vector_assembler vector_ops)
    target_sources(jitsort_kernels PRIVATE ${JITSORT_BACKEND}/${file}.cpp)
  endforeach()
  if(JITSORT_BACKEND STREQUAL arm64)
    target_sources(jitsort_kernels PRIVATE arm64/spelling.cpp)
  endif()
endif()

# The drivers and portable kernels read the caller's floats and structs as integers.
target_compile_options(jitsort_kernels PUBLIC -fno-strict-aliasing)

# A thousand straight-line functions: higher levels only slow the build. Instrumenting them for the
# fuzzers would take minutes, and the tests run each between unmapped pages.
set_source_files_properties(
  portable/networks_iswp.cpp portable/networks_tcop.cpp portable/networks_tie.cpp
  PROPERTIES COMPILE_OPTIONS "-O1;-g0;$<$<BOOL:${JITSORT_FUZZ}>:-fno-sanitize=all>")
