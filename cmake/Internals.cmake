# A layer of libjitsort. The tests link the layers directly, since the library exports only its C ABI.
function(jitsort_add_layer name)
  add_library(${name} STATIC ${ARGN})
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  if(JITSORT_BACKEND STREQUAL arm64)
    # Landing pads, and hands off the platform register, in the C++ kernels as in generated ones.
    target_compile_options(${name} PUBLIC -mbranch-protection=bti -ffixed-x18)
  endif()
endfunction()
