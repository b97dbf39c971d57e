# Builds configs/ into js_io. src/io/presets.h declares the table.
file(GLOB preset_files CONFIGURE_DEPENDS configs/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${preset_files})
set(preset_rows "")
foreach(preset_file IN LISTS preset_files)
  cmake_path(GET preset_file STEM name)
  file(READ ${preset_file} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND preset_rows "{\"${name}\", \"${escaped}\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/js_presets.c @ONLY CONTENT
     "#include \"io/presets.h\"\nconst js_preset js_presets[] = {\n@preset_rows@{0}};\n")
target_sources(js_io PRIVATE ${PROJECT_BINARY_DIR}/embedded/js_presets.c)
