/* Many arrays in one block of memory, which can be used again for others. */
#ifndef JS_BASE_ARENA_H
#define JS_BASE_ARENA_H

#include "base/memory.h"

#include <string.h>

/* Starts as {0}. Free its memory when done. */
typedef struct {
    char *memory;
    size_t size;
} js_block;

/* Hands out parts of a block. With no memory, it only adds up their sizes. */
typedef struct {
    char *memory;
    size_t used;
} js_arena;

/* Calls `place` twice: to measure the arrays, and to place them. They replace the block's content.
 */
bool js_block_fill(js_block *block, void (*place)(js_arena *arena, void *context), void *context,
                   js_error *error);

/* An array with room for `count` items. Those from `first` up to `past` are copied from `old`, or
 * are zeros if that is NULL. The others are not touched. While measuring, it returns `old`. */
static inline void *js_arena_move(js_arena *arena, const void *old, size_t item_size, size_t count,
                                  size_t first, size_t past) {
    size_t at = arena->used;
    arena->used += js_in_whole_lines(count * item_size);
    if (!arena->memory) {
        return (void *)old;
    }
    char *kept = arena->memory + at + first * item_size;
    if (first < past && old) {
        memcpy(kept, (const char *)old + first * item_size, (past - first) * item_size);
    } else if (first < past) {
        memset(kept, 0, (past - first) * item_size);
    }
    return arena->memory + at;
}

/* These move an array into the arena: with some of its items, with all, and with none. */
#define JS_PLACE_PART(arena, array, count, first, past)                                            \
    ((array) = js_arena_move(arena, array, sizeof *(array), count, first, past))
#define JS_PLACE(arena, array, count) JS_PLACE_PART(arena, array, count, 0, count)
#define JS_PLACE_EMPTY(arena, array, count) JS_PLACE_PART(arena, array, count, 0, 0)

#endif
