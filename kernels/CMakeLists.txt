jitsort_add_layer(jitsort_kernels STATIC
  arrow/chunk.cpp
  arrow/format.cpp
  arrow/import.cpp
  arrow/joining.cpp
  axis/column_networks.cpp
  axis/column_ranks.cpp
  axis/lane_selector.cpp
  axis/lines.cpp
  axis/order_columns.cpp
  axis/select_columns.cpp
  axis/select_from_copies.cpp
  axis/select_lines.cpp
  axis/sort_lines.cpp
  batch/arrays.cpp
  batch/batch.cpp
  batch/byte_keys.cpp
  batch/columns.cpp
  batch/lanes/across_lanes.cpp
  batch/lanes/deinterleave.cpp
  batch/lanes/lane_families.cpp
  batch/operations.cpp
  batch/passes/driver.cpp
  batch/passes/family.cpp
  batch/passes/schedule.cpp
  batch/rows.cpp
  batch/segments.cpp
  batch/wide_keys.cpp
  catalog/catalog.cpp
  catalog/store.cpp
  codegen/generate.cpp
  codegen/item_ops.cpp
  codegen/pattern.cpp
  codegen/register_allocator.cpp
  codegen/transpose.cpp
  codegen/vector_ops.cpp
  codegen/vector_program.cpp
  export/assembly.cpp
  export/assembly_file.cpp
  export/c_files.cpp
  export/files.cpp
  export/plan.cpp
  export/request.cpp
  memory/box_copy.cpp
  memory/code_region.cpp
  memory/scratch.cpp
  merge/merge.cpp
  model/family.cpp
  model/operation.cpp
  model/spec.cpp
  model/window.cpp
  networks/bitonic.cpp
  networks/construct.cpp
  networks/min_max.cpp
  networks/prune.cpp
  networks/reorder.cpp
  os/linux/debugger.cpp
  os/linux/files.cpp
  os/linux/lock.cpp
  os/linux/memory.cpp
  os/linux/perf_map.cpp
  os/linux/process.cpp
  parallel/shared_partition.cpp
  parallel/workers.cpp
  quantile/along_axis.cpp
  quantile/brackets.cpp
  quantile/in_lanes.cpp
  quantile/interpolate.cpp
  quantile/one_line.cpp
  quantile/position.cpp
  quantile/segments.cpp
  quantile/wanted_ranks.cpp
  quantile/writer.cpp
  select/operation.cpp
  select/row_select.cpp
  select/rows.cpp
  select/select.cpp
  select/with_indices.cpp
  sort/bitonic/family.cpp
  sort/bitonic/run_plan.cpp
  sort/bitonic/schedule.cpp
  sort/blocks/driver.cpp
  sort/blocks/family.cpp
  sort/blocks/schedule.cpp
  sort/counting.cpp
  sort/estimate.cpp
  sort/lanes/family.cpp
  sort/lanes/schedule.cpp
  sort/merge/in_place.cpp
  sort/merge/merger.cpp
  sort/merge/stream_merge.cpp
  sort/merge/vector_merge.cpp
  sort/network/by_ordinal.cpp
  sort/network/family.cpp
  sort/network/portable_iswp.cpp
  sort/network/portable_tcop.cpp
  sort/network/portable_tie.cpp
  sort/network/schedule.cpp
  sort/network/spill_plan.cpp
  sort/network/swaps.cpp
  sort/operation.cpp
  sort/quicksort/census.cpp
  sort/quicksort/driver.cpp
  sort/quicksort/family.cpp
  sort/quicksort/partition.cpp
  sort/quicksort/threaded.cpp
  sort/rss/driver.cpp
  sort/rss/family.cpp
  sort/rss/portable.cpp
  sort/rss/schedule.cpp
  sort/shortcuts/order_scan.cpp
  sort/sieve/passes.cpp
  sort/sort.cpp
  sort/tagged/driver.cpp
  sort/tagged/family.cpp
  sort/tagged/tag_passes.cpp
  sort/tall/driver.cpp
  sort/tall/family.cpp
  sort/tall/schedule.cpp
  sort/verdict.cpp
  stable/argsort.cpp
  stable/buckets/by_counting.cpp
  stable/buckets/long_argsort.cpp
  stable/buckets/long_prefixes.cpp
  stable/by_comparator.cpp
  stable/by_key/operation.cpp
  stable/by_key/two_arrays.cpp
  stable/group_order.cpp
  stable/ordering.cpp
  stable/rank/ranking.cpp
  stable/short_pairs.cpp
  stable/shortcuts/collect_key.cpp
  stable/shortcuts/few_keys.cpp
  stable/shortcuts/key_runs.cpp
  stable/shortcuts/presorted.cpp
  stable/shortcuts/presorted_items.cpp
  stable/shortcuts/repeats.cpp
  stable/stable.cpp
  stable/argsort_by_tags/driver.cpp
  stable/argsort_by_tags/family.cpp
  table/argsort.cpp
  table/batch.cpp
  table/column.cpp
  table/field.cpp
  table/first_rows.cpp
  table/groups.cpp
  table/key.cpp
  table/refiner.cpp
  table/repeats.cpp
  table/text.cpp
  table/text_code.cpp
  table/tied_strings.cpp
  table/ties.cpp
  table/whole_sort.cpp
  table/word.cpp
  top_k/in_place.cpp
  top_k/rows.cpp
  top_k/running_top_k.cpp
  top_k/shortlist.cpp
  window/filter.cpp
  window/histograms/histograms.cpp
  window/job.cpp
  window/move_median/move_median.cpp
  window/move_median/passes.cpp
  window/operation.cpp
  window/sorted_blocks/boxes.cpp
  window/sorted_blocks/footprints.cpp
  window/sorted_blocks/lines.cpp
  window/sorted_blocks/ranked_tile.cpp
  window/sorted_blocks/sorted_blocks.cpp
  window/tiles/driver.cpp
  window/tiles/estimate.cpp
  window/tiles/family.cpp
  window/tiles/phases.cpp
  window/tiles/plan.cpp
  window/tiles/schedule.cpp
  window/tiles/strip.cpp
  window/tiles/tile_code.cpp
  window/trial.cpp
  codegen/${JITSORT_BACKEND}/cpu.cpp
)
target_link_libraries(jitsort_kernels PUBLIC Threads::Threads)

if(JITSORT_PORTABLE_ONLY)
  target_sources(jitsort_kernels PRIVATE codegen/no_backend.cpp)
else()
  target_link_libraries(jitsort_kernels PRIVATE asmjit::asmjit)
  target_sources(jitsort_kernels PRIVATE
    codegen/assembly/assembly.cpp codegen/assembly/call_frame.cpp)
  foreach(file scalar_assembler shuffles vector_assembler vector_ops)
    target_sources(jitsort_kernels PRIVATE codegen/${JITSORT_BACKEND}/${file}.cpp)
  endforeach()
  if(JITSORT_BACKEND STREQUAL arm64)
    target_sources(jitsort_kernels PRIVATE codegen/arm64/spelling.cpp)
  endif()
endif()

# The drivers and portable kernels read the caller's floats and structs as integers.
target_compile_options(jitsort_kernels PUBLIC -fno-strict-aliasing)
# Quantiles round each step as NumPy does, so no multiplication may be fused with an addition.
target_compile_options(jitsort_kernels PRIVATE -ffp-contract=off)

# Tracing every comparison of two keys tells a fuzzer nothing, and slows the tests that share its build.
target_compile_options(jitsort_kernels PRIVATE $<$<BOOL:${JITSORT_FUZZ}>:-fno-sanitize-coverage=trace-cmp>)

# A thousand straight-line functions: higher levels only slow the build. Instrumenting them for the
# fuzzers would take minutes, and the tests run each between unmapped pages.
set_source_files_properties(
  sort/network/portable_iswp.cpp sort/network/portable_tcop.cpp sort/network/portable_tie.cpp
  PROPERTIES COMPILE_OPTIONS "-O1;-g0;$<$<BOOL:${JITSORT_FUZZ}>:-fno-sanitize=all>")

add_subdirectory(starter)
