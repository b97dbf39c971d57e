# The public libraries, and what `cmake --install` puts in place.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_target_property(library_modules js_api JITSHOP_MAY_INCLUDE)
foreach(module IN LISTS library_modules)
  string(MAKE_C_IDENTIFIER js_${module} target)
  list(APPEND library_objects $<TARGET_OBJECTS:${target}>)
endforeach()
add_library(library SHARED ${library_objects})
add_library(library_static STATIC ${library_objects})
add_library(library_jit SHARED $<TARGET_OBJECTS:js_jit>)

target_link_libraries(library PRIVATE PkgConfig::CJSON PkgConfig::FORMATS Threads::Threads m
                                      ${CMAKE_DL_LIBS})
target_link_libraries(library_static INTERFACE ${CJSON_LINK_LIBRARIES} ${FORMATS_LINK_LIBRARIES}
                                               pthread m ${CMAKE_DL_LIBS})
target_link_libraries(library_jit PRIVATE js_rule llvm INTERFACE library)
if(NOT JITSHOP_SANITIZE)
  # So that the build fails if one of its modules ever calls LLVM.
  target_link_options(library PRIVATE LINKER:--no-undefined)
endif()

set_target_properties(library PROPERTIES OUTPUT_NAME jitshop EXPORT_NAME jitshop)
set_target_properties(library_static PROPERTIES OUTPUT_NAME jitshop EXPORT_NAME static)
set_target_properties(library_jit PROPERTIES OUTPUT_NAME jitshop-jit EXPORT_NAME jit)
set_target_properties(library library_jit PROPERTIES VERSION ${PROJECT_VERSION}
                                                     SOVERSION ${PROJECT_VERSION_MAJOR})
# LLVM may be outside the loader's own folders.
set_target_properties(jitshop library_jit PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS jitshop)
install(TARGETS library library_static library_jit EXPORT jitshop
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/jitshop TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/jitshop)
install(EXPORT jitshop NAMESPACE jitshop:: FILE jitshopConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(jitshopConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/jitshopConfigVersion.cmake DESTINATION ${package_folder})

# Paths are relative to the .pc file, so that `cmake --install --prefix` may put it anywhere.
file(RELATIVE_PATH includes_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name jitshop jitshop-jit)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
