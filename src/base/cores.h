/* How many threads are worth starting. */
#ifndef JS_BASE_CORES_H
#define JS_BASE_CORES_H

#include <stddef.h>

/* The cores that this process may run on, or fewer if a container limits its processor time. */
size_t js_core_count(void);

/* The least quota, in cores, of a process's control groups and their parents; or infinity.
 * `groups` is the text of /proc/self/cgroup, and `root` is where they are mounted. */
double js_cpu_quota(const char *groups, const char *root);

#endif
