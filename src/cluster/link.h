/* Messages between the ranks of one job. src/mpi implements this in a library of its own, so that
 * the program starts without MPI. Only the thread that opened a link may use it. */
#ifndef JS_CLUSTER_LINK_H
#define JS_CLUSTER_LINK_H

#include "base/text.h"

#include <stdint.h>

#define JS_ANY_RANK SIZE_MAX

typedef struct js_link js_link;

struct js_link {
    const char *version; /* stays first: the library may be of another release */
    size_t rank;
    size_t ranks;

    /* May wait until the other rank receives. */
    bool (*send)(js_link *link, size_t to, const js_text *message, js_error *error);

    /* Takes a message into an empty text, if one has come. If none has, *from is JS_ANY_RANK. */
    bool (*try_receive)(js_link *link, size_t *from, js_text *message, js_error *error);

    /* Every rank calls these two. */
    bool (*agree)(js_link *link, uint64_t value, bool *all_same, js_error *error);
    void (*close)(js_link *link);
};

/* The library's one function. */
typedef js_link *js_link_opener(js_error *error);
#define JS_LINK_OPENER "jitshop_open_link"

#endif
