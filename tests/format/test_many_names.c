/* A config's lists and history.csv have room for any number of terminals. */
#include "base/bit_set.h"
#include "format/json_keys.h"
#include "format/table_file.h"
#include "support/program.h"

#include <stdio.h>

enum { NAMES = 300 };

static char names[NAMES][8];

static void set_up(void) {
    enter_scratch_folder();
    for (size_t i = 0; i < NAMES; i++) {
        snprintf(names[i], sizeof *names, "n%zu", i);
    }
}

TestSuite(many_names, .init = set_up, .fini = leave_scratch_folder);

static const char *name_of(size_t index) {
    return index < NAMES ? names[index] : NULL;
}

Test(many_names, can_be_chosen_from) {
    const js_key key = {"set", &js_set_key, 0, 1, NAMES, name_of, ""};
    JS_BIT_SET(NAMES) set = {0};
    JS_SET_ADD(set, 200);
    js_json_document document;
    MUST(js_json_parse(&document, "test", "{\"set\": \"n299,n0,n64\"}", &failure) &&
         js_keys_read((js_keys){&key, 1}, js_json_root(&document, "test"), &set, &failure));
    cr_assert(JS_SET_COUNT(set) == 3 && JS_SET_HAS(set, 299));
    js_text written = {0};
    js_keys_write((js_keys){&key, 1}, &set, &(js_json_writer){.text = &written});
    cr_assert_str_eq(written.data, "[\"n0\", \"n64\", \"n299\"]");
    js_text_destroy(&written);
    js_json_destroy(&document);
}

Test(many_names, can_head_a_tables_columns) {
    const char *columns[NAMES + 1] = {0};
    js_table table = {0};
    for (size_t i = 0; i < NAMES; i++) {
        columns[i] = names[i];
        js_table_add_count(&table, names[i], 2 * i);
    }
    js_table_end_row(&table);
    js_text text = {0};
    js_table_write(&table, JS_FORMAT_CSV, "", &text);
    js_table_destroy(&table);
    MUST(js_table_read(&table, write_file("wide.csv", text.data),
                       (js_table_layout){.numbers = columns}, &failure));
    js_text_destroy(&text);
    js_table_write(&table, JS_FORMAT_TABLE, "", &text);
    HAS_TEXT(text.data, "n298    n299\n");
    HAS_TEXT(text.data, "596.00  598.00\n");
    js_text_destroy(&text);
    js_table_destroy(&table);
}
