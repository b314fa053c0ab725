# A layer of libjitsort. The tests link the layers directly, since the library exports only its C ABI.
function(jitsort_add_layer name kind)
  add_library(${name} ${kind} ${ARGN})
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  if(NOT JITSORT_SHARED)
    # The static library hides its symbols with objcopy, which needs plain ones in machine code.
    target_compile_options(${name} PRIVATE -fno-lto $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  endif()
  # Some frames are larger than a guard page, and must not step over it.
  target_compile_options(${name} PUBLIC -fstack-clash-protection)
  # Landing pads in the C++ kernels as in generated ones, and hands off the platform register.
  if(JITSORT_BACKEND STREQUAL arm64)
    target_compile_options(${name} PUBLIC -mbranch-protection=bti -ffixed-x18)
  else()
    target_compile_options(${name} PUBLIC -fcf-protection)
  endif()
endfunction()
