#include "train/presets.h"

#include "cli/commands.h"
#include "cli/console.h"

static bool list_presets(js_format format, js_error *error) {
    js_table table = {0};
    bool ok = true;
    for (const js_preset *preset = js_presets; ok && preset->name; preset++) {
        js_text description = {0};
        bool is_study = false;
        ok = js_preset_describe(preset, &description, &is_study, error);
        js_table_add_text(&table, "name", preset->name);
        js_table_add_text(&table, "command", is_study ? "study" : "train");
        js_table_add_text(&table, "description", js_text_string(&description));
        js_table_end_row(&table);
        js_text_destroy(&description);
    }
    ok = ok && js_print_table(stdout, &table, format, "presets", error);
    js_table_destroy(&table);
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *name = js_argument_value(arguments, NULL);
    if (!name) {
        return list_presets(common->format, error);
    }
    const js_preset *preset = js_preset_find(name);
    if (!preset) {
        return JS_FAIL_INPUT(error, "there is no preset '%.64s'; 'jitshop presets' lists them",
                             name);
    }
    js_text text = {0};
    js_text_add(&text, preset->text);
    return js_print_text(stdout, &text, error);
}

static const js_flag flags[] = {JS_COMMON_FLAGS, {0}};

const js_command js_presets_command = {
    .name = "presets",
    .summary = "List the built-in configs, or print one",
    .usage = "[PRESET]",
    .examples = "  jitshop presets\n"
                "  jitshop presets ccgp-nsga2 > mine.json\n",
    .positional = "PRESET",
    .flags = flags,
    .run = run,
};
