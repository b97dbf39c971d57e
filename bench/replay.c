#include "bench/replay.h"

#include "base/memory.h"
#include "base/random.h"
#include "bench/stopwatch.h"

#include <string.h>

/* Decisions are replayed a few at a time, so that their data is in the nearest cache as it is in
 * a simulation, and in random order, so that the processor cannot learn their lengths. */
enum { GROUP = 32, GROUP_ROWS = 128, CALLS = 1024 };

/* One allocation: this, the shop's arrays, the rows, and the rows' operations. */
struct js_recorded {
    js_shop_view shop;
    const void *rows;
    uint32_t count;
    double now;
    size_t bytes;
};

/* Records start on a cache line, as the simulator's do. */
static void *append(char **cursor, const void *data, size_t size) {
    void *copy = memcpy(*cursor, data, size);
    *cursor += js_in_whole_lines(size);
    return copy;
}

static js_recorded *take_snapshot(const js_recording *recording, const void *rows, uint32_t count,
                                  double now, const js_shop_view *shop) {
    bool sequencing = recording->kind == JS_JSR;
    size_t free_at_size = (recording->machine_count + 1) * sizeof(double);
    size_t machines_size = sequencing ? 0 : recording->machine_count * sizeof(js_machine);
    size_t rows_size = count * (sequencing ? sizeof(js_waiting) : sizeof(js_candidate));
    size_t operations_size = sequencing ? count * sizeof(js_operation) : 0;
    size_t bytes = js_in_whole_lines(sizeof(js_recorded)) + js_in_whole_lines(free_at_size) +
                   machines_size + js_in_whole_lines(rows_size) + operations_size;
    js_recorded *kept = js_aligned_array(bytes, 1);
    if (!kept) {
        return NULL;
    }
    char *cursor = (char *)kept + js_in_whole_lines(sizeof *kept);
    *kept = (js_recorded){.shop = *shop, .count = count, .now = now, .bytes = bytes};
    kept->shop.free_at = append(&cursor, shop->free_at, free_at_size);
    kept->shop.machines = append(&cursor, shop->machines, machines_size);
    void *copy = append(&cursor, rows, rows_size);
    for (size_t i = 0; sequencing && i < count; i++) {
        js_waiting *row = (js_waiting *)copy + i;
        row->operation = append(&cursor, row->operation, sizeof(js_operation));
    }
    kept->rows = copy;
    return kept;
}

/* Drops every second decision, so that those kept still come from the whole run. */
static void thin_out(js_recording *recording) {
    for (size_t i = 0; i < recording->count; i++) {
        js_recorded *kept = recording->kept[i];
        if (i % 2 == 0) {
            recording->kept[i / 2] = kept;
        } else {
            recording->bytes -= kept->bytes;
            free(kept);
        }
    }
    recording->count = (recording->count + 1) / 2;
    recording->stride *= 2;
}

static uint32_t record_and_choose(const void *rows, uint32_t count, double now,
                                  const js_shop_view *shop, const void *context) {
    js_recording *recording = (js_recording *)context;
    recording->decisions++;
    recording->rows += count;
    if (count >= recording->only_rows && recording->eligible++ % recording->stride == 0 &&
        recording->count < recording->most) {
        js_recorded *kept = take_snapshot(
            recording, rows, recording->only_rows > 0 ? recording->only_rows : count, now, shop);
        if (kept && js_reserve((void *)&recording->kept, &recording->capacity, recording->count + 1,
                               sizeof(js_recorded *))) {
            recording->kept[recording->count++] = kept;
            recording->bytes += kept->bytes;
        } else {
            free(kept);
            recording->out_of_memory = true;
        }
        if (recording->most_bytes > 0 && recording->bytes > recording->most_bytes &&
            recording->count > 1) {
            thin_out(recording);
        }
    }
    return recording->chooser.choose(rows, count, now, shop, recording->chooser.context);
}

js_chooser js_recording_chooser(js_recording *recording) {
    return (js_chooser){record_and_choose, recording, recording->chooser.inputs, NULL};
}

void js_recording_destroy(js_recording *recording) {
    for (size_t i = 0; i < recording->count; i++) {
        free(recording->kept[i]);
    }
    free((void *)recording->kept);
    *recording = (js_recording){0};
}

/* Returns a checksum of the choices. */
static uint64_t decide_all(js_chooser chooser, const js_recorded *const *decisions, size_t count) {
    uint64_t checksum = 0;
    for (size_t i = 0; i < count; i++) {
        const js_recorded *d = decisions[i];
        checksum =
            3 * checksum + chooser.choose(d->rows, d->count, d->now, &d->shop, chooser.context);
    }
    return checksum;
}

static size_t group_size(const js_recording *recording) {
    return recording->only_rows > 0
               ? js_min_size(js_max_size(GROUP_ROWS / recording->only_rows, 1), GROUP)
               : GROUP;
}

static bool replay_group(const js_recording *recording, size_t first, const js_variants *variants,
                         size_t rule, js_random *random, js_replay_times *times) {
    const js_recorded *const *group = (const js_recorded *const *)recording->kept + first;
    size_t size = js_min_size(group_size(recording), recording->count - first);
    const js_recorded *order[CALLS];
    size_t calls = size * CALLS / group_size(recording);
    for (size_t i = 0; i < calls; i++) {
        order[i] = group[js_random_below(random, size)];
    }
    uint64_t checksums[JS_VARIANT_COUNT] = {0};
    bool agree = true;
    for (size_t variant = 0; variant < variants->variant_count; variant++) {
        js_chooser chooser = variants->choosers[variant][rule];
        decide_all(chooser, group, size); /* warms the caches */
        js_stopwatch watch = js_stopwatch_start();
        checksums[variant] = decide_all(chooser, order, calls);
        times->seconds[variant] += js_stopwatch_seconds(watch);
        agree = agree && checksums[variant] == checksums[0];
    }
    times->calls += (double)calls;
    return agree;
}

bool js_replay(const js_recording *recording, const js_variants *variants, size_t rule,
               js_replay_times *times, js_error *error) {
    js_random random = {rule};
    bool ok = !recording->out_of_memory || js_out_of_memory(error);
    for (size_t first = 0; ok && first < recording->count; first += group_size(recording)) {
        ok = replay_group(recording, first, variants, rule, &random, times) ||
             JS_FAIL_SYSTEM(error, "two kinds of code for one rule chose differently");
    }
    return ok;
}
