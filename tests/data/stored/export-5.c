/* A dispatching policy, made by jitshop export.
 *
 * The highest priority wins, and NaN counts as minus infinity. The functions keep no state
 * and allocate nothing, so any number of threads may call them. */
/* This policy pulls: an operation waits for all its machines, and one that falls idle takes
 * its best. The dispatcher of libjitshop does that for you. */
#ifndef JITSHOP_EXPORT_OF_policy
#define JITSHOP_EXPORT_OF_policy

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* These types are the same for all policies. */
#ifndef JITSHOP_EXPORT_VERSION
#define JITSHOP_EXPORT_VERSION 4

/* An operation in the queue of a machine that has become free. Start from zeros. */
typedef struct {
    double order; /* ties go to the least: the job's number, counted by release */
    double PT; /* the operation's processing time on this machine */
    double OL; /* operations left in the job, this one included */
    double RPT; /* PT plus the mean times of the later operations */
    double TIS; /* time since the job's release */
    double TIQ; /* time since the operation joined this queue */
    double TDD; /* time to the job's due date */
    double SLACK; /* TDD less RPT */
    double TOD; /* time to the operation's due date */
    double W; /* the job's weight */
    double NPT; /* the next operation's mean time; 0 for the last */
    double WINQ; /* the least WQT among the next operation's machines; 0 for the last */
    double APT; /* mean PT over this queue */
    double RND; /* uniform on [0, 1), drawn anew for each decision */
    double ST; /* its set-up time if it started now */
    double AST; /* mean ST over this queue */
    double NTT; /* the least transport time to a machine of the next operation; 0 for the last */
    double OSLACK; /* this machine's open time until the latest start that lets the job be on time */
    double OTDD; /* this machine's open time until the job's due date */
    double XPT; /* PT less its time on its fastest candidate */
    double TOFF; /* time off that it would run into if it started now */
    double NOC; /* the number of its candidate machines */
    double FWQ; /* PT summed over its family in this queue */
    double LWQ; /* least WQT summed over the later operations */
    double BF; /* the share of a batch that its family in this queue would fill; 1 without batches */
    double WAIT; /* the wait that follows it */
    double RS; /* for each resource that it needs, 1 over its free members; summed */
    double NOP; /* parts that its assembly waits for, this one included; 0 for no part */
    double SW; /* the most work left of another part of its assembly */
    double NIQ; /* operations in this queue */
    double QPT; /* PT summed over this queue */
    double XWINQ; /* WINQ plus the work that is about to come to those machines */
} jitshop_operation_terminals;

/* A machine that could do the operation that is being routed. Start from zeros. */
typedef struct {
    double order; /* ties go to the least: the machine's number */
    double WQT; /* work in the machine's queue plus what is left of the operation in process */
    double WQS; /* operations in its queue, without the one in process */
    double WQD; /* total time that the operations in its queue have waited */
    double WPT; /* this operation's processing time on it */
    double WTW; /* time it has been busy so far */
    double WD; /* time it has been idle so far */
    double WRL; /* time average of WQS since time 0; 0 at time 0 */
    double WTN; /* operations it has started */
    double WU; /* WTW as a share of the time; 0 at time 0 */
    double WRD; /* mean queueing time of the operations it has started; 0 if none */
    double WST; /* this operation's set-up time on it; 0 if its family is in that queue */
    double WTT; /* the job's transport time to it */
    double WAT; /* time until it is available: WQT plus its time off until then */
    double JW; /* the job's weight */
    double JRPT; /* WPT plus the mean times of the job's later operations */
    double JSLACK; /* time to the job's due date, less JRPT */
    double WFT; /* time until it has finished the operation in process and is open */
    double WOFF; /* time off that this operation would run into on it */
    double JOSLACK; /* this operation's OSLACK on it */
    double WBF; /* this operation's BF on it */
    double WLR; /* 1 if the resources that this operation needs on it are not free now; else 0 */
    double WIQ; /* work in its queue, without the operation in process */
    double MWT; /* time since its last operation ended; negative while that is in process */
    double JNPT; /* the mean time of the job's next operation; 0 for the last */
    double JNOR; /* the job's operations after this one */
    double JTIS; /* time since the job's release */
    double WDN; /* how long this operation would delay jobs that are about to need it */
    double reserved[4];
} jitshop_machine_terminals;

/* All strings are UTF-8, and "" where nothing is known. */
typedef struct jitshop_export {
    uint64_t interface_version; /* later versions only add */
    const char *generator;
    const char *name;
    const char *jsr; /* the formula for operations */
    const char *mar; /* the formula for machines */
    const char *jsr_terminals; /* those that it reads, such as "PT,W" */
    const char *mar_terminals;
    const char *objectives; /* its training scores, such as "wt_mean=150,t_max=700" */
    const char *trained_on; /* the scenarios or files of jobs */
    double (*operation_priority)(const jitshop_operation_terminals *operation);
    size_t (*best_operation)(const jitshop_operation_terminals *operations, size_t count);
    double (*machine_priority)(const jitshop_machine_terminals *machine);
    size_t (*best_machine)(const jitshop_machine_terminals *machines, size_t count);
    const char *routing; /* "push" or "pull". Version 1 may lack it, and means push. */
} jitshop_export;

/* For dlsym: every export has this name for its _describe, whatever its prefix. */
#define JITSHOP_EXPORT_ENTRY "jitshop_export_describe"

#endif

#ifndef JITSHOP_EXPORT_ROWS
#define JITSHOP_EXPORT_ROWS

/* A rule, and the rows of doubles that it takes. */
typedef struct {
    const char *names; /* of each double in a row, such as "order,PT,W" */
    uint64_t length; /* how many those are */
    double (*priority)(const void *row);
    size_t (*best)(const void *rows, size_t count);
} jitshop_rows;

/* With interface_version 5, cast the description to this. The four functions in `about` are
 * then NULL. */
typedef struct {
    jitshop_export about;
    jitshop_rows operations;
    jitshop_rows machines;
} jitshop_export_with_rows;

#endif

/* This policy has interface version 5, and takes these rows instead. */

/* An operation in the queue of a machine that has become free. Start from zeros. */
typedef struct {
    double order; /* ties go to the least: the job's number, counted by release */
    double PT; /* the operation's processing time on this machine */
    double W; /* the job's weight */
    double XWINQ; /* WINQ plus the work that is about to come to those machines */
} policy_operation_terminals;

/* A machine that could do the operation that is being routed. Start from zeros. */
typedef struct {
    double order; /* ties go to the least: the machine's number */
    double WPT; /* this operation's processing time on it */
    double WFT; /* time until it has finished the operation in process and is open */
} policy_machine_terminals;

const jitshop_export *policy_describe(void);

/* These read PT,W,XWINQ. */
double policy_operation_row_priority(const policy_operation_terminals *operation_row);
/* The index of the best; the first of those that tie in order too; 0 for none. */
size_t policy_best_operation_row(const policy_operation_terminals *operation_rows, size_t count);

/* These read WPT,WFT. */
double policy_machine_row_priority(const policy_machine_terminals *machine_row);
/* The index of the best; the first of those that tie in order too; 0 for none. */
size_t policy_best_machine_row(const policy_machine_terminals *machine_rows, size_t count);

#ifdef __cplusplus
}
#endif

#endif

#include <float.h>
#include <math.h>

/* Decisions equal the simulator's only under plain IEEE double arithmetic. Every value is
 * volatile, so that no compiler fuses or reorders the steps, whatever its flags. */
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "build this file without -ffast-math, -Ofast and -ffinite-math-only"
#endif
#if DBL_MANT_DIG != 53 || (defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 2)
#error "this file needs 64-bit arithmetic; on 32-bit x86 add -msse2 -mfpmath=sse"
#endif
#if defined(__clang__) && __clang_major__ >= 11
#pragma float_control(precise, on)
#endif
typedef char build_without_fsingle_precision_constant[sizeof 0.5 == sizeof(double) ? 1 : -1];

/* The caller may have traps on, or round in another way. That is set aside for each call. */
#if defined(__GNUC__) && defined(__SSE2_MATH__)
typedef unsigned jitshop_settings;
static void jitshop_hold(jitshop_settings *saved) {
    __asm__ volatile("stmxcsr %0" : "=m"(*saved) : : "memory");
    const jitshop_settings plain = 0x1F80 | (*saved & 0x3F);
    if (plain != *saved) {
        __asm__ volatile("ldmxcsr %0" : : "m"(plain) : "memory");
    }
}
static void jitshop_restore(const jitshop_settings *saved) {
    __asm__ volatile("ldmxcsr %0" : : "m"(*saved) : "memory");
}
#elif defined(__GNUC__) && defined(__aarch64__)
typedef uint64_t jitshop_settings;
static void jitshop_hold(jitshop_settings *saved) {
    __asm__ volatile("mrs %0, fpcr\n\tmsr fpcr, xzr" : "=r"(*saved) : : "memory");
}
static void jitshop_restore(const jitshop_settings *saved) {
    __asm__ volatile("msr fpcr, %0" : : "r"(*saved) : "memory");
}
#else
#include <fenv.h>
typedef fenv_t jitshop_settings;
static void jitshop_hold(jitshop_settings *saved) {
    fegetenv(saved);
    fesetenv(FE_DFL_ENV);
}
static void jitshop_restore(const jitshop_settings *saved) {
    fesetenv(saved);
}
#endif

static const char text0[] = "jitshop export 0.2.0";
static const char text1[] = "formula:formula";
static const char text2[] = "W / (PT + XWINQ)";
static const char text3[] = "-(WFT + WPT)";
static const char text4[] = "PT,W,XWINQ";
static const char text5[] = "WPT,WFT";
static const char text6[] = "";
static const char text7[] = "";

static double operation_row_formula(const policy_operation_terminals *row) {
    volatile double v0 = row->W;
    volatile double v1 = row->XWINQ;
    volatile double v2 = row->PT;
    volatile double v3 = v1 + v2;
    volatile double v4 = v3 == 0 ? 1 : v0 / v3;
    return v4;
}

static double operation_row_priority(const policy_operation_terminals *row) {
    jitshop_settings saved;
    jitshop_hold(&saved);
    volatile double priority = operation_row_formula(row);
    jitshop_restore(&saved);
    return priority;
}

static size_t best_operation_row(const policy_operation_terminals *rows, size_t count) {
    jitshop_settings saved;
    jitshop_hold(&saved);
    volatile size_t choice = 0;
    double best = -HUGE_VAL;
    double best_order = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        double priority = operation_row_formula(&rows[i]);
        priority = priority > -HUGE_VAL ? priority : -HUGE_VAL;
        if (priority > best || (priority == best && rows[i].order < best_order)) {
            choice = i;
            best = priority;
            best_order = rows[i].order;
        }
    }
    jitshop_restore(&saved);
    return choice;
}

double policy_operation_row_priority(const policy_operation_terminals *operation_row) {
    return operation_row_priority(operation_row);
}

size_t policy_best_operation_row(const policy_operation_terminals *operation_rows, size_t count) {
    return best_operation_row(operation_rows, count);
}

static double machine_row_formula(const policy_machine_terminals *row) {
    volatile double v0 = row->WPT;
    volatile double v1 = row->WFT;
    volatile double v2 = v0 + v1;
    volatile double v3 = -v2;
    return v3;
}

static double machine_row_priority(const policy_machine_terminals *row) {
    jitshop_settings saved;
    jitshop_hold(&saved);
    volatile double priority = machine_row_formula(row);
    jitshop_restore(&saved);
    return priority;
}

static size_t best_machine_row(const policy_machine_terminals *rows, size_t count) {
    jitshop_settings saved;
    jitshop_hold(&saved);
    volatile size_t choice = 0;
    double best = -HUGE_VAL;
    double best_order = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        double priority = machine_row_formula(&rows[i]);
        priority = priority > -HUGE_VAL ? priority : -HUGE_VAL;
        if (priority > best || (priority == best && rows[i].order < best_order)) {
            choice = i;
            best = priority;
            best_order = rows[i].order;
        }
    }
    jitshop_restore(&saved);
    return choice;
}

double policy_machine_row_priority(const policy_machine_terminals *machine_row) {
    return machine_row_priority(machine_row);
}

size_t policy_best_machine_row(const policy_machine_terminals *machine_rows, size_t count) {
    return best_machine_row(machine_rows, count);
}

static double priority0(const void *row) {
    return operation_row_priority((const policy_operation_terminals *)row);
}

static size_t best0(const void *rows, size_t count) {
    return best_operation_row((const policy_operation_terminals *)rows, count);
}

static const char text8[] = "order,PT,W,XWINQ";

static double priority1(const void *row) {
    return machine_row_priority((const policy_machine_terminals *)row);
}

static size_t best1(const void *rows, size_t count) {
    return best_machine_row((const policy_machine_terminals *)rows, count);
}

static const char text9[] = "order,WPT,WFT";

static const jitshop_export_with_rows whole = {{
    5, text0, text1, text2, text3, text4, text5, text6, text7,
    NULL, NULL, NULL, NULL, "pull"},
    {text8, 4, priority0, best0},
    {text9, 3, priority1, best1}};

const jitshop_export *policy_describe(void) {
    return &whole.about;
}

/* Weak, so that several policies link into one program. */
#if defined(__GNUC__) && defined(__ELF__)
__attribute__((weak)) const jitshop_export *jitshop_export_describe(void);
const jitshop_export *jitshop_export_describe(void) {
    return &whole.about;
}
#endif
