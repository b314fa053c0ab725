include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/jitsort)
# So that it finds a shared asmjit outside the system's folders.
set_target_properties(jitsort PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS jitsort EXPORT jitsort)
install(DIRECTORY runtime/include/jitsort TYPE INCLUDE)
install(FILES LICENSE NOTICE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/jitsort)
install(EXPORT jitsort NAMESPACE jitsort:: FILE jitsortTargets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(jitsortConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH package_to_bin ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/jitsort ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(cmake/jitsortConfig.cmake.in jitsortConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/jitsortConfig.cmake ${PROJECT_BINARY_DIR}/jitsortConfigVersion.cmake
              cmake/Export.cmake
        DESTINATION ${package_dir})

# Paths are relative to the installed files, so that the tree can be moved.
file(RELATIVE_PATH pkgconfig_to_include
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
# Only one kind of library is installed, so a static one's needs hold without --static.
set(pkgconfig_libraries "")
if(NOT JITSORT_SHARED)
  get_target_property(needed jitsort INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM needed REPLACE "^(.*::)?([^>]+)>?$" " -l\\2")
  list(JOIN needed "" pkgconfig_libraries)
  if(JITSORT_ASMJIT_TYPE STREQUAL SHARED_LIBRARY AND asmjit_DIR)
    get_target_property(asmjit_file asmjit::asmjit LOCATION)
    cmake_path(GET asmjit_file PARENT_PATH asmjit_folder)
    if(NOT asmjit_folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
      string(PREPEND pkgconfig_libraries " -L${asmjit_folder} -Wl,-rpath,${asmjit_folder}")
    endif()
  endif()
endif()
configure_file(cmake/jitsort.pc.in jitsort.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/jitsort.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(JITSORT_BUILD_CLI)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(jitsort_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}"
                                               INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS jitsort_cli)
  # Compressed, as Debian asks.
  file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/jitsort.1.gz FORMAT raw COMPRESSION GZip
       COMPRESSION_LEVEL 9 PATHS ${PROJECT_SOURCE_DIR}/runtime/cli/jitsort.1)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS runtime/cli/jitsort.1)
  install(FILES ${PROJECT_BINARY_DIR}/jitsort.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
