#include "base/arena.h"

bool js_block_fill(js_block *block, void (*place)(js_arena *arena, void *context), void *context,
                   js_error *error) {
    js_arena measured = {0};
    place(&measured, context);
    if (!block->memory || measured.used > block->size) {
        free(block->memory);
        *block = (js_block){js_aligned_array(measured.used, 1), measured.used};
    }
    if (!block->memory) {
        return js_out_of_memory(error);
    }
    place(&(js_arena){block->memory, 0}, context);
    return true;
}
