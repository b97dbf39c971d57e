/* A config of a run or a study, with its scenarios and their shops. */
#include "fuzz.h"
#include "study/study_config.h"

static void read_run(const char *path) {
    js_config config = js_config_defaults();
    js_config reread = js_config_defaults();
    if (accepted(js_config_read(&config, path, &failure) && js_config_finish(&config, &failure))) {
        js_text text = {0};
        js_config_write(&config, &text);
        insist(js_config_parse(&reread, "the copy", text.data, &failure) &&
                   js_config_check_same(&reread, &config, &failure),
               "a run can be resumed with the config that it stored");
        js_text_destroy(&text);
    }
    js_config_destroy(&config);
    js_config_destroy(&reread);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = as_file(0, data, size);
    read_run(path);
    js_study_config study = js_study_config_defaults();
    accepted(js_study_config_read(&study, path, &failure) &&
             js_study_config_finish(&study, &failure));
    js_study_config_destroy(&study);
    return 0;
}
