#include "train/checkpoint.h"

#include "base/file.h"
#include "base/number.h"
#include "base/random.h"

#include <endian.h>
#include <errno.h>
#include <unistd.h>

#define TITLE "jitshop checkpoint "

enum { FORMAT = 2 };

static uint64_t checksum_of_inputs(const js_workload *workload) {
    uint64_t checksum = 0;
    for (size_t i = 0; i < workload->count && workload->sources[i].instance; i++) {
        checksum = js_hash(checksum, workload->sources[i].instance->checksum);
    }
    return checksum;
}

static bool name_path(js_checkpoint *checkpoint, const char *folder, js_error *error) {
    js_text_printf(&checkpoint->path, "%s/" JS_CHECKPOINT_FILE, folder);
    return js_text_check(&checkpoint->path, error);
}

bool js_checkpoint_begin(js_checkpoint *checkpoint, const char *folder, const js_config *config,
                         js_error *error) {
    js_checkpoint_destroy(checkpoint);
    js_config_write(config, &checkpoint->config);
    checkpoint->inputs = checksum_of_inputs(&config->workload);
    return js_text_check(&checkpoint->config, error) && name_path(checkpoint, folder, error);
}

bool js_checkpoint_exists(const char *folder) {
    return js_file_exists(js_path_in(folder, JS_CHECKPOINT_FILE).text);
}

static void serialise(js_serialiser *io, js_checkpoint *checkpoint) {
    js_serialise_text(io, &checkpoint->config);
    js_serialise_bits(io, &checkpoint->inputs);
    js_totals_serialise(io, &checkpoint->totals);
    js_serialise_text(io, &checkpoint->trail);
    js_serialise_text(io, &checkpoint->state);
}

void js_checkpoint_serialise(js_serialiser *io, js_checkpoint *checkpoint) {
    js_serialise_text(io, &checkpoint->path);
    js_serialise_flag(io, &checkpoint->is_of_format_1);
    serialise(io, checkpoint);
}

bool js_checkpoint_decode(js_checkpoint *checkpoint, const js_text *file, js_error *error) {
    const char *path = checkpoint->path.data;
    const char *bytes = js_text_string(file);
    double format = 0;
    size_t body = strlen(TITLE);
    size_t digits =
        strncmp(bytes, TITLE, strlen(TITLE)) == 0 ? js_number_scan(bytes + body, &format) : 0;
    if (digits == 0) {
        return JS_FAIL_INPUT(error, "%s is damaged, or no checkpoint: it lacks its title", path);
    }
    checkpoint->is_of_format_1 = format == 1;
    if (format != (double)FORMAT && !checkpoint->is_of_format_1) {
        return JS_FAIL_INPUT(error, "%s has format %g, and this version of jitshop reads 1 and %d",
                             path, format, FORMAT);
    }
    body += digits + 1;
    uint64_t stored = 0;
    size_t end = file->length - sizeof stored;
    memcpy(&stored, bytes + end, sizeof stored);
    if (end < body || le64toh(stored) != js_hash_bytes(bytes, end)) {
        return JS_FAIL_INPUT(error, "%s is damaged: its checksum does not match", path);
    }
    js_serialiser io = js_serialiser_reading(bytes + body, end - body);
    serialise(&io, checkpoint);
    return js_serialiser_finish(&io, path, error);
}

bool js_checkpoint_read(js_checkpoint *checkpoint, const char *folder, js_error *error) {
    js_text file = {0};
    bool ok = name_path(checkpoint, folder, error) &&
              js_file_read(checkpoint->path.data, &file, error) &&
              js_checkpoint_decode(checkpoint, &file, error);
    js_text_destroy(&file);
    return ok;
}

bool js_checkpoint_save(js_checkpoint *checkpoint, js_error *error) {
    js_text file = {0};
    js_text_printf(&file, TITLE "%d\n", checkpoint->is_of_format_1 ? 1 : FORMAT);
    js_serialiser io = js_serialiser_writing(&file);
    serialise(&io, checkpoint);
    uint64_t checksum = htole64(js_hash_bytes(file.data, file.length));
    js_text_add_bytes(&file, (const char *)&checksum, sizeof checksum);
    bool ok = js_serialiser_finish(&io, checkpoint->path.data, error) &&
              js_file_write(checkpoint->path.data, &file, error);
    js_text_destroy(&file);
    return ok;
}

bool js_checkpoint_remove(const js_checkpoint *checkpoint, js_error *error) {
    return unlink(js_path_target(checkpoint->path.data).text) == 0 || errno == ENOENT ||
           JS_FAIL_SYSTEM(error, "%s: cannot remove: %s", checkpoint->path.data, strerror(errno));
}

void js_checkpoint_destroy(js_checkpoint *checkpoint) {
    js_text_destroy(&checkpoint->path);
    js_text_destroy(&checkpoint->config);
    js_text_destroy(&checkpoint->trail);
    js_text_destroy(&checkpoint->state);
    *checkpoint = (js_checkpoint){0};
}

bool js_checkpoint_config(const js_checkpoint *checkpoint, js_config *config, js_error *error) {
    bool ok =
        js_config_parse(config, checkpoint->path.data, js_text_string(&checkpoint->config), error);
    js_config_note_stored(config);
    return ok;
}

bool js_checkpoint_check_run(const js_checkpoint *checkpoint, const js_config *config,
                             js_error *error) {
    const char *path = checkpoint->path.data;
    js_config stored = js_config_defaults();
    bool ok = js_checkpoint_config(checkpoint, &stored, error) &&
              (js_config_check_same(&stored, config, error) || JS_FAIL_WITHIN(error, "%s", path));
    js_config_destroy(&stored);
    return ok &&
           (checkpoint->inputs == checksum_of_inputs(&config->workload) ||
            JS_FAIL_INPUT(error, "%s: the shop or a file of jobs has changed since this run began",
                          path));
}

bool js_checkpoint_training(const js_checkpoint *checkpoint, const js_config *config,
                            js_training *training, js_error *error) {
    *training = (js_training){.front = {.objectives = config->train.objectives}};
    if (checkpoint->state.length == 0) {
        return true;
    }
    js_serialiser io = js_serialiser_reading(checkpoint->state.data, checkpoint->state.length);
    js_training_serialise(&io, training);
    io.left = 0; /* the rest is the method's */
    return js_serialiser_finish(&io, checkpoint->path.data, error) &&
           js_training_finish(training, &config->workload, error);
}
