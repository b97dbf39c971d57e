# Builds configs/ into js_train. src/train/presets.h declares the table.
file(GLOB preset_files CONFIGURE_DEPENDS configs/*.json)
set(declarations "")
set(rows "")
foreach(file IN LISTS preset_files)
  cmake_path(GET file STEM name)
  string(MAKE_C_IDENTIFIER js_preset_text_${name} symbol)
  jitshop_embed(js_train ${symbol} ${file})
  string(APPEND declarations "extern const char ${symbol}[];\n")
  string(APPEND rows "{\"${name}\", ${symbol}},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/js_presets.c @ONLY CONTENT
     "#include \"train/presets.h\"\n@declarations@const js_preset js_presets[] = {\n@rows@{0}};\n")
target_sources(js_train PRIVATE ${PROJECT_BINARY_DIR}/embedded/js_presets.c)
