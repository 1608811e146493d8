include(GNUInstallDirs)

# The program finds a cluster's libraries without their modules.
set_target_properties(rkatlas PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rkatlas)
install(DIRECTORY configs jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/rkatlas USE_SOURCE_PERMISSIONS)
install(FILES docs/config.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/rkatlas)
install(CODE "execute_process(COMMAND \"$<TARGET_FILE:rkatlas>\" --manual
                              OUTPUT_FILE \"${PROJECT_BINARY_DIR}/rkatlas.1\")")
install(FILES ${PROJECT_BINARY_DIR}/rkatlas.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/rkatlas.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME rkatlas)
install(FILES README.md CITATION.cff LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY results/figures DESTINATION ${CMAKE_INSTALL_DOCDIR}/results)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rkatlas developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libpangocairo-1.0-0") # neither is linked
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "bash-completion, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A YAML file defines a family of Runge-Kutta methods. MPI ranks compute its contractivity\n\
radii, stability bounds and convergence runs into one HDF5 atlas.")
include(CPack)
