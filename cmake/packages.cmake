# The manual's place in an installation, and `cpack`: a .deb and a tarball.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET jitshop POST_BUILD VERBATIM
    COMMAND jitshop --man-page > jitshop.1
    COMMAND gzip -9nf jitshop.1
    COMMAND jitshop --bash-completion > jitshop.bash)
  install(FILES ${PROJECT_BINARY_DIR}/jitshop.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/jitshop.bash RENAME jitshop
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
install(FILES README.md ARCHITECTURE.md LICENSE TYPE DOC)
install(DIRECTORY docs examples configs TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The jitshop authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "evolves dispatching policies for a flexible job shop")
set(CPACK_PACKAGE_DESCRIPTION "Trains pairs of assignment and sequencing rules against a simulation,
for several objectives at once, and exports them as shared objects.")
set(CPACK_PACKAGE_FILE_NAME jitshop-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_SOURCE_GENERATOR "")

# MPI is a second .deb, so that the first does not depend on it. The tarball has both.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME jitshop)
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS "gcc | c-compiler")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "jitshop-mpi, libcjson-dev")
set(CPACK_DEBIAN_MPI_PACKAGE_NAME jitshop-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "jitshop (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION "Lets jitshop share its work between the ranks of mpirun.")
file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_MAIN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
include(CPack)
