#include "base/parallel.h"

#include "base/account.h"
#include "base/host_settings.h"
#include "base/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

typedef struct {
    js_parallel_body body;
    void *context;
    size_t count;
    js_account *account;
    atomic_size_t next_item;
    atomic_size_t next_worker;
    atomic_bool failed;
    js_error *error; /* written by whoever sets `failed` */
} shared_loop;

static void stop_loop(shared_loop *loop, const js_error *cause) {
    if (!atomic_exchange(&loop->failed, true)) {
        *loop->error = *cause;
    }
}

static void work(shared_loop *loop) {
    JS_WITH_OWN_SETTINGS; /* a new thread has the host's locale */
    size_t worker = atomic_fetch_add(&loop->next_worker, 1);
    js_error error;
    while (!atomic_load(&loop->failed)) {
        size_t item = atomic_fetch_add(&loop->next_item, 1);
        if (item >= loop->count) {
            break;
        }
        if (!loop->body(loop->context, item, worker, &error)) {
            stop_loop(loop, &error);
        }
    }
}

static void *help(void *argument) {
    shared_loop *loop = argument;
    js_work_for(loop->account);
    work(loop);
    js_work_for(NULL);
    return NULL;
}

bool js_parallel_for(size_t threads, size_t count, js_parallel_body body, void *context,
                     js_error *error) {
    shared_loop loop = {body, context, count, js_current_account(), .error = error};
    pthread_t helpers[JS_MAX_THREADS];
    size_t wanted = js_min_size(js_min_size(threads, count), JS_MAX_THREADS);
    size_t borrowed = wanted > 1 ? js_borrow_cores(loop.account, wanted - 1) : 0;
    size_t started = 0;
    for (; started < borrowed; started++) {
        int code = pthread_create(&helpers[started], NULL, help, &loop);
        if (code != 0) {
            js_error cause;
            js_error_set(&cause, JS_ERROR_MEMORY, "cannot start a thread: %s", strerror(code));
            stop_loop(&loop, &cause);
            break;
        }
    }
    work(&loop);
    for (size_t i = 0; i < started; i++) {
        pthread_join(helpers[i], NULL);
    }
    js_return_cores(loop.account, borrowed);
    return !atomic_load(&loop.failed);
}
