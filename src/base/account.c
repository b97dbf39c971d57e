#include "base/account.h"

#include "base/memory.h"

#include <time.h>

static _Thread_local struct {
    js_account *account;
    uint64_t charged; /* by the thread's own clock */
} thread;

static void charge(void) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    uint64_t now = (uint64_t)used.tv_sec * 1000000000 + (uint64_t)used.tv_nsec;
    if (thread.account) {
        thread.account->nanoseconds += now - thread.charged;
    }
    thread.charged = now;
}

void js_work_for(js_account *account) {
    if (account != thread.account) {
        charge();
        thread.account = account;
    }
}

js_account *js_current_account(void) {
    return thread.account;
}

double js_account_seconds(void) {
    charge();
    return 1e-9 * (double)thread.account->nanoseconds;
}

bool js_has_company(void) {
    return thread.account && thread.account->cores->jobs > 1;
}

size_t js_borrow_cores(js_account *account, size_t wanted) {
    if (!account) {
        return wanted;
    }
    js_shared_cores *cores = account->cores;
    size_t jobs = js_max_size(cores->jobs, 1);
    size_t most = js_min_size(wanted, (cores->count - 1) / jobs);
    size_t lent = cores->lent;
    size_t count = 0;
    do {
        count = js_min_size(most, cores->count - js_min_size(jobs + lent, cores->count));
    } while (count > 0 && !atomic_compare_exchange_weak(&cores->lent, &lent, lent + count));
    return count;
}

void js_return_cores(js_account *account, size_t count) {
    if (account) {
        account->cores->lent -= count;
    }
}
