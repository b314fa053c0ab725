include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/jitsort)
install(TARGETS jitsort EXPORT jitsort)
install(DIRECTORY runtime/include/jitsort TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(EXPORT jitsort NAMESPACE jitsort:: FILE jitsortConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(jitsortConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/jitsortConfigVersion.cmake DESTINATION ${package_dir})

# Paths are relative to the installed files, so that the tree can be moved.
file(RELATIVE_PATH pkgconfig_to_include
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/jitsort.pc.in jitsort.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/jitsort.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(JITSORT_BUILD_CLI)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(jitsort_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  install(TARGETS jitsort_cli)
endif()
