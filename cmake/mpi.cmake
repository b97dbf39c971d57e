# MPI goes into a library that the program loads only under a launcher.
set(JITSHOP_MPI AUTO CACHE STRING "Share work between MPI ranks: AUTO, ON or OFF")
if(JITSHOP_MPI STREQUAL "AUTO")
  find_package(MPI QUIET COMPONENTS C)
elseif(JITSHOP_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
endif()

file(RELATIVE_PATH mpi_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/jitshop)
set_source_files_properties(src/cli/ranks.c PROPERTIES
                            COMPILE_DEFINITIONS JS_MPI_FOLDER_FROM_BIN="${mpi_from_bin}")
if(JITSHOP_MPI AND MPI_C_FOUND)
  jitshop_module(cluster/mpi TYPE MODULE TARGET js_mpi USES cluster LINKS MPI::MPI_C)
  set_target_properties(js_mpi PROPERTIES PREFIX "" OUTPUT_NAME jitshop-mpi
                                          INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(jitshop js_mpi)
  install(TARGETS js_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/jitshop COMPONENT mpi)
else()
  message(STATUS "Building without MPI (Debian: libopenmpi-dev)")
  file(REMOVE ${PROJECT_BINARY_DIR}/jitshop-mpi.so)
endif()
