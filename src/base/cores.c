#include "base/cores.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/parallel.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

/* The file's first word or its second, or NaN. "max" and -1 mean no limit, and give NaN too. */
static double number_in(const char *folder, const char *name, bool second) {
    js_text text = {0};
    js_error ignored;
    double number = NAN;
    if (js_file_read_at_most(js_path_in(folder, name).text, PATH_MAX, &text, &ignored)) {
        const char *at = js_text_string(&text);
        at += second ? strcspn(at, " ") : 0;
        js_number_scan(at + strspn(at, " "), &number);
    }
    js_text_destroy(&text);
    return number;
}

/* A container may see its own group as the root, so each folder on the way up is tried. */
static double least_quota(const char *mount, const char *group, size_t length) {
    double least = INFINITY;
    for (size_t end = 0; end <= length; end++) {
        if (end == length || group[end] == '/') {
            js_path folder = js_path_format("%s%.*s", mount, (int)end, group);
            least = fmin(least, number_in(folder.text, "cpu.max", false) /
                                    number_in(folder.text, "cpu.max", true));
            least = fmin(least, number_in(folder.text, "cpu.cfs_quota_us", false) /
                                    number_in(folder.text, "cpu.cfs_period_us", false));
        }
    }
    return least;
}

double js_cpu_quota(const char *groups, const char *root) {
    double least = INFINITY;
    for (const char *line = groups; *line; line += strspn(line, "\n")) {
        /* NUMBER:CONTROLLERS:PATH, with no controllers in version 2 */
        const char *names = line + strcspn(line, ":\n");
        names += *names == ':';
        int length = (int)strcspn(names, ":\n");
        const char *group = names + length + (names[length] == ':');
        line = group + strcspn(group, "\n");
        if (length == 0 || strstr(js_path_format(",%.*s,", length, names).text, ",cpu,")) {
            js_path mount = js_path_format("%s/%.*s", root, length, names);
            least = fmin(least, least_quota(mount.text, group, (size_t)(line - group)));
        }
    }
    return least;
}

size_t js_core_count(void) {
    cpu_set_t allowed;
    long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    js_text groups = {0};
    js_error ignored;
    js_file_read("/proc/self/cgroup", &groups, &ignored);
    double usable =
        fmin((double)cores, ceil(js_cpu_quota(js_text_string(&groups), "/sys/fs/cgroup")));
    js_text_destroy(&groups);
    return usable < 1 ? 1 : js_min_size((size_t)usable, JS_MAX_THREADS);
}
