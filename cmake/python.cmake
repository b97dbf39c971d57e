# The Python package as links in the build folder, so that PYTHONPATH=build/python imports it.
# This needs no Python. setup.py puts the same files into a wheel.
set(python_package ${PROJECT_BINARY_DIR}/python/jitshop)
file(REMOVE_RECURSE ${python_package})
file(MAKE_DIRECTORY ${python_package}/native)
file(GLOB python_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/python/jitshop
     python/jitshop/*.py)
foreach(source IN LISTS python_sources)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/jitshop/${source} ${python_package}/${source} SYMBOLIC)
endforeach()
foreach(built jitshop libjitshop.so libjitshop-jit.so)
  file(CREATE_LINK ../../../${built} ${python_package}/native/${built} SYMBOLIC)
endforeach()
