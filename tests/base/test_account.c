#include "base/account.h"
#include "base/parallel.h"
#include "base/usage.h"
#include "support/check.h"

#include <pthread.h>
#include <time.h>

#define WORK_SECONDS 0.01

static double thread_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

static void *use_processor(void *unused) {
    for (double end = thread_seconds() + WORK_SECONDS; thread_seconds() < end;) {
    }
    return unused;
}

/* The barrier keeps one thread from taking all items. */
static bool work_together(void *context, size_t item, size_t worker, js_error *error) {
    (void)item, (void)worker, (void)error;
    pthread_barrier_wait(context);
    use_processor(NULL);
    return true;
}

Test(account, has_the_time_of_its_helpers_and_of_no_other_thread) {
    js_shared_cores cores = {.count = 3, .jobs = 1};
    js_account account = {.cores = &cores};
    pthread_barrier_t barrier;
    pthread_t stranger;
    pthread_barrier_init(&barrier, NULL, 3);
    double started = js_cpu_seconds();
    use_processor(NULL);
    js_work_for(&account);
    MUST(pthread_create(&stranger, NULL, use_processor, NULL) == 0 &&
         js_parallel_for(3, 3, work_together, &barrier, &failure));
    pthread_join(stranger, NULL);
    double charged = js_cpu_seconds();
    js_work_for(NULL);
    cr_expect_geq(charged, 3 * WORK_SECONDS);
    cr_expect_leq(charged, js_cpu_seconds() - started - 1.5 * WORK_SECONDS);
    cr_expect_eq(cores.lent, 0);
    pthread_barrier_destroy(&barrier);
}

Test(account, borrows_only_idle_cores_and_leaves_the_others_their_share) {
    js_shared_cores cores = {.count = 8, .jobs = 3};
    js_account account = {.cores = &cores};
    cr_expect_eq(js_borrow_cores(&account, 7), 2);
    cr_expect_eq(js_borrow_cores(&account, 7), 2);
    cr_expect_eq(js_borrow_cores(&account, 7), 1);
    cores.jobs = 5; /* more cores are in use than there are */
    cr_expect_eq(js_borrow_cores(&account, 7), 0);
    js_return_cores(&account, 5);
    cores.jobs = 8;
    cr_expect_eq(js_borrow_cores(&account, 7), 0);
    cores.jobs = 1;
    cr_expect_eq(js_borrow_cores(&account, 9), 7);
}
