# libjitsort.a holds one object, linked ahead, in which only the C interface is still global. So a
# program needs no other archive, and may link its own asmjit, spdlog or JIT, as with libjitsort.so.
function(jitsort_add_static_library)
  set(archives jitsort_tuner jitsort_kernels)
  set(needed ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER needed INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
  list(REMOVE_DUPLICATES needed)
  if(JITSORT_ASMJIT_TYPE STREQUAL STATIC_LIBRARY)
    list(APPEND archives asmjit::asmjit)
    # GCC makes some of its statics "unique", and objcopy can hide those only once they are weak.
    set(weakened --weaken-symbol=_Z*asmjit*)
  elseif(JITSORT_ASMJIT_TYPE)
    # Without its C++ standard, which a C project cannot take.
    list(APPEND needed $<LINK_ONLY:asmjit::asmjit>)
  endif()
  list(TRANSFORM archives REPLACE ".+" "$<TARGET_FILE:\\0>")

  set(objects $<TARGET_OBJECTS:jitsort_runtime> $<TARGET_OBJECTS:jitsort_starters>)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/$<CONFIG>jitsort.o)
  add_custom_command(OUTPUT ${object}
    # Without groups, the program's copy of an inline function cannot displace the hidden one.
    COMMAND ${CMAKE_CXX_COMPILER} -r -nostdlib -fuse-ld=bfd -Wl,--force-group-allocation ${ARGN}
            ${objects} ${archives} -o ${object}
    COMMAND ${CMAKE_OBJCOPY} --wildcard ${weakened} ${object}
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=jitsort_* ${object}
    DEPENDS jitsort_runtime jitsort_starters ${objects} ${archives}
    COMMAND_EXPAND_LISTS VERBATIM)
  add_library(jitsort STATIC ${object})
  set_target_properties(jitsort PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(jitsort INTERFACE ${needed} pthread)
endfunction()
