/* cluster/link.h over MPI. The only file that includes mpi.h. */
#include "cluster/link.h"

#include "jitshop/version.h"

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>

enum { TAG = 1 };

static bool succeeded(int code, const char *action, js_error *error) {
    if (code == MPI_SUCCESS) {
        return true;
    }
    char cause[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(code, cause, &length);
    return JS_FAIL_SYSTEM(error, "MPI could not %s: %s", action, cause);
}

static bool send_message(js_link *link, size_t to, const js_text *message, js_error *error) {
    (void)link;
    if (message->length > INT_MAX) {
        return JS_FAIL_SYSTEM(error, "a message of %zu bytes is too long for MPI", message->length);
    }
    return succeeded(MPI_Send(js_text_string(message), (int)message->length, MPI_BYTE, (int)to, TAG,
                              MPI_COMM_WORLD),
                     "send", error);
}

static bool receive(MPI_Status *status, js_text *message, js_error *error) {
    int length = 0;
    if (!succeeded(MPI_Get_count(status, MPI_BYTE, &length), "size a message", error)) {
        return false;
    }
    size_t count = (size_t)length;
    char *bytes = calloc(count + 1, 1);
    if (!bytes) {
        return js_out_of_memory(error);
    }
    *message = (js_text){.data = bytes, .length = count, .capacity = count + 1};
    return succeeded(MPI_Recv(bytes, length, MPI_BYTE, status->MPI_SOURCE, TAG, MPI_COMM_WORLD,
                              MPI_STATUS_IGNORE),
                     "receive", error);
}

/* Open MPI's probe looks first and then fetches what has arrived, so it takes two to see it. */
static bool try_receive(js_link *link, size_t *from, js_text *message, js_error *error) {
    (void)link;
    int has_come = 0;
    MPI_Status status;
    *from = JS_ANY_RANK;
    for (int look = 0; look < 2 && !has_come; look++) {
        if (!succeeded(MPI_Iprobe(MPI_ANY_SOURCE, TAG, MPI_COMM_WORLD, &has_come, &status),
                       "look for a message", error)) {
            return false;
        }
    }
    if (has_come) {
        *from = (size_t)status.MPI_SOURCE;
    }
    return !has_come || receive(&status, message, error);
}

static bool agree(js_link *link, uint64_t value, bool *all_same, js_error *error) {
    (void)link;
    uint64_t own[2] = {value, ~value};
    uint64_t joined[2] = {0};
    bool ok = succeeded(MPI_Allreduce(own, joined, 2, MPI_UINT64_T, MPI_BOR, MPI_COMM_WORLD),
                        "compare the ranks' commands", error);
    *all_same = (joined[0] & joined[1]) == 0;
    return ok;
}

static void close_link(js_link *link) {
    free(link);
    MPI_Finalize();
}

__attribute__((visibility("default"))) js_link_opener jitshop_open_link;

js_link *jitshop_open_link(js_error *error) {
    int support = 0;
    int rank = 0;
    int ranks = 0;
    bool ok =
        succeeded(MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support), "start", error) &&
        (support >= MPI_THREAD_FUNNELED ||
         JS_FAIL_SYSTEM(error, "this MPI does not allow threads")) &&
        succeeded(MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN), "start", error) &&
        succeeded(MPI_Comm_rank(MPI_COMM_WORLD, &rank), "start", error) &&
        succeeded(MPI_Comm_size(MPI_COMM_WORLD, &ranks), "start", error);
    js_link *link = ok ? malloc(sizeof *link) : NULL;
    if (link) {
        *link = (js_link){JITSHOP_VERSION, (size_t)rank, (size_t)ranks, send_message,
                          try_receive,     agree,        close_link};
    } else if (ok) {
        js_out_of_memory(error);
    }
    return link;
}
