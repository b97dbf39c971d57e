#include "format/sheets.h"

#include "base/memory.h"
#include "format/text_file.h"
#include "format/xlsx.h"

bool js_sheets_read(js_sheets *sheets, const char *path, js_error *error) {
    js_text raw = {0};
    bool ok = js_file_read(path, &raw, error);
    if (ok && js_is_zip(&raw)) {
        ok = js_xlsx_read(sheets, path, &raw, error);
    } else if (ok) {
        sheets->items = js_allocate(1, sizeof *sheets->items, error);
        sheets->count = sheets->items != NULL;
        ok = sheets->items && js_text_decode(path, &raw, &sheets->items->text, error);
    }
    js_text_destroy(&raw);
    return ok;
}

void js_sheets_destroy(js_sheets *sheets) {
    for (size_t i = 0; i < sheets->count; i++) {
        free(sheets->items[i].name);
        js_text_destroy(&sheets->items[i].text);
        free(sheets->items[i].marks);
    }
    js_pool_destroy(&sheets->formats);
    free(sheets->items);
    *sheets = (js_sheets){0};
}
