/* A policy is two formulas. The sequencing rule (JSR) gives each operation in a queue a priority,
 * and the assignment rule (MAR) gives one to each machine that could do an operation. The highest
 * wins. A policy never changes, so threads may share it. */
#ifndef JITSHOP_POLICY_H
#define JITSHOP_POLICY_H

#include "jitshop/engine.h"

typedef struct jitshop_policy jitshop_policy;

/* From formulas, such as "W/PT" and "-WQT". An error shows where the fault is. */
JITSHOP_API jitshop_policy *jitshop_policy_parse(const char *jsr, const char *mar,
                                                 jitshop_error *error);

/* From the names of classic rules, such as "WSPT" and "WQT". */
JITSHOP_API jitshop_policy *jitshop_policy_named(const char *jsr, const char *mar,
                                                 jitshop_error *error);

/* From "front.json", "front.json:t_max", "front.json:p7", "policy.so" or "EDD:WQT". Loading a
 * shared object runs its code, and a path that is still open gives the same code even if the file
 * has changed. */
JITSHOP_API jitshop_policy *jitshop_policy_open(const char *reference, jitshop_error *error);

/* From an export that is linked into the program: pass what its policy_describe() returns. */
struct jitshop_export;
JITSHOP_API jitshop_policy *jitshop_policy_from_export(const struct jitshop_export *exported,
                                                       jitshop_error *error);

/* When an operation with several candidates gets its machine. Formulas and named rules push. */
typedef enum {
    JITSHOP_PUSH = 0, /* as soon as it is ready */
    JITSHOP_PULL = 1  /* when one of them is idle and takes it */
} jitshop_routing;

/* A new policy with the same rules. */
JITSHOP_API jitshop_policy *jitshop_policy_with_routing(const jitshop_policy *policy,
                                                        jitshop_routing routing,
                                                        jitshop_error *error);

/* The policy as JSON text, for you to free(), and back. That keeps its id, its scores and what it
 * was trained on. Of an export it keeps the formulas, and not the code. */
JITSHOP_API char *jitshop_policy_save(const jitshop_policy *policy, jitshop_error *error);
JITSHOP_API jitshop_policy *jitshop_policy_restore(const char *text, jitshop_error *error);

/* Like every _destroy, it takes NULL too. */
JITSHOP_API void jitshop_policy_destroy(jitshop_policy *policy);

/* The policy owns these strings. The formulas parse back to the same rules. */
JITSHOP_API const char *jitshop_policy_id(const jitshop_policy *policy);
JITSHOP_API const char *jitshop_policy_jsr(const jitshop_policy *policy);
JITSHOP_API const char *jitshop_policy_mar(const jitshop_policy *policy);

JITSHOP_API jitshop_routing jitshop_policy_routing(const jitshop_policy *policy);

/* Start from zeros. Each is what the flag of that name takes. */
typedef struct {
    const char *prefix;
    const char *target;
    const char *cpu;
    const char *linker;
    bool overwrite;
    size_t interface_version; /* --interface; 0 for the lowest that the policy needs */
    void *reserved[3];
} jitshop_exporting;

/* As the command `export` does, to a .so, .o or .c with a header beside it. The first two need the
 * JIT engine among the options. `exporting` may be NULL. */
JITSHOP_API bool jitshop_policy_export(const jitshop_policy *policy, const char *path,
                                       const jitshop_exporting *exporting,
                                       const jitshop_options *options, jitshop_error *error);

#endif
