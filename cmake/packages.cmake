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
install(FILES README.md ARCHITECTURE.md CHANGELOG.md CONTRIBUTING.md LICENSE packaging/copyright
        TYPE DOC)
if(TARGET js_mpi)
  install(FILES packaging/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}-mpi COMPONENT mpi)
endif()
install(DIRECTORY docs examples configs TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "The jitshop authors")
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
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS "gcc | c-compiler, tzdata")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "jitshop-mpi, libcjson-dev, libzip-dev, libexpat1-dev, libutf8proc-dev")
set(CPACK_DEBIAN_MPI_PACKAGE_NAME jitshop-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "jitshop (= ${PROJECT_VERSION}), openmpi-bin")

# The first line is the synopsis. CPACK_PACKAGE_DESCRIPTION_SUMMARY would give both the same one.
set(CPACK_DEBIAN_MAIN_DESCRIPTION "evolves dispatching policies for a flexible job shop
A policy is two formulas: one picks the machine for an operation, the other
picks the next operation from a queue. jitshop trains them by genetic
programming against a simulation of the shop, for several objectives at once.
It compares them with the classic rules, exports them as shared objects, and
runs them in a live shop.

This package has the program, the C library with its headers, the manual and
the examples.")
set(CPACK_DEBIAN_MPI_DESCRIPTION "runs jitshop on a cluster through Open MPI
jitshop evolves dispatching policies for a flexible job shop. With this
plug-in, its commands train, study and compare share their simulations between
the ranks of mpirun. The results are those of a single process.")

file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
# So that packages which link to the libraries get their dependency. CPack's own would warn about
# the plug-in, which has no SONAME.
set(provided "${PROJECT_VERSION_MAJOR} jitshop (>= ${PROJECT_VERSION})")
file(WRITE ${PROJECT_BINARY_DIR}/shlibs "libjitshop ${provided}\nlibjitshop-jit ${provided}\n")
set(CPACK_DEBIAN_MAIN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers
                                            ${PROJECT_BINARY_DIR}/shlibs)
include(CPack)
