"""Runs generated kernels through llvm-mca. docs/model.md describes it."""
