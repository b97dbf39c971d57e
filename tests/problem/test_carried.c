/* Columns that an instance carries as text. */
#include "support/jobs.h"

TestSuite(carried, .init = enter_scratch_folder, .fini = leave_scratch_folder);

/* The titles, and then each operation's cells. Destroys the instance. */
static void carries(js_instance *instance, const char *expected) {
    MUST(instance);
    const js_carried *carried = instance->carried;
    js_text got = {0};
    for (size_t row = 0; carried && row <= instance->operation_count; row++) {
        js_text_add(&got, row > 0 ? "; " : "");
        for (size_t i = 0; i < carried->count; i++) {
            js_text_printf(&got, "%s%s", i > 0 ? "|" : "",
                           row == 0 ? carried->titles[i] : js_carried_cell(carried, row - 1, i));
        }
    }
    cr_expect_str_eq(js_text_string(&got), expected, "it carries %s", js_text_string(&got));
    js_text_destroy(&got);
    js_instance_destroy(instance);
}

Test(carried, each_operation_has_its_cells_under_the_users_titles) {
    carries(
        read_jobs("Order,Release,Customer,Qty,Step,Op description,Machine,Duration,Part no.,Cost\n"
                  "B,5,\"Ash, <b>\",007,1,Cut,Saw,2,P-1,9\n"
                  "A,0,Birch,3,2,,Mill,1,P-2,9\n"
                  "A,0,Birch,4,1,Turn,Lathe,2,P-2,9\n",
                  NULL),
        "Part no.|Op description|Qty|Customer; P-2|Turn|4|Birch; P-2||3|Birch; "
        "P-1|Cut|007|Ash, <b>");
    carries(read_jobs("job,machine,duration,customer\nA,Saw,1,\n", NULL), "");
}

Test(carried, a_job_has_them_below_its_first_row_and_after_that_is_done) {
    carries(read_jobs("job,item,description,operation,machine,duration,finished_at\n"
                      "A,Shaft,Steel,1,Saw,2,2\n,,,2,Mill,1,\nB,Nut,Brass,1,Saw,2,\n,,,2,Mill,1,\n",
                      "now=3"),
            "item|description; Shaft|Steel; Nut|Brass; Nut|Brass");
}

Test(carried, orders_and_routings_each_give_theirs) {
    write_file("routings.csv", "Item,Step,Machine,Duration,Description\n"
                               "P,1,Saw,2,Cut\nP,2,Mill|Lathe,1,Face\nQ,1,Saw,2,Trim\n");
    carries(read_jobs("Order,Item,Item description,Quantity,Customer name\n"
                      "B,Q,Nut,5,Birch\nA,P,Shaft,20,Ash\n",
                      "routings=routings.csv"),
            "Item|Description|Item description|Quantity|Customer name; P|Cut|Shaft|20|Ash; "
            "P|Face|Shaft|20|Ash; Q|Trim|Nut|5|Birch");
    write_file("routings.csv", "Order,Customer,Machine,Duration\nB,Birch,Saw,2\nA,Ash,Saw,2\n");
    carries(read_jobs("Order,Due,Material,Customer\nA,9,M-7,Ash\nB,9,M-8,Birch\n",
                      "routings=routings.csv"),
            "Material|Customer; M-7|Ash; M-8|Birch");
}

Test(carried, long_cells_are_cut_between_letters_and_further_columns_left_out) {
    js_text csv = {0};
    js_text_add(&csv, "job,machine,duration");
    for (int i = 0; i < 20; i++) {
        js_text_printf(&csv, ",Text %c", 'A' + i);
    }
    js_text_add(&csv, "\nA,Saw,1,");
    for (int i = 0; i < 300; i++) {
        js_text_add(&csv, "\u00E4");
    }
    js_text_add(&csv, ",b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t\n");
    js_instance *instance = read_jobs(csv.data, NULL);
    MUST(instance && instance->carried);
    cr_expect_eq(instance->carried->count, 8);
    const char *cell = js_carried_cell(instance->carried, 0, 0);
    cr_assert_eq(strlen(cell), 98 * 2 + 3);
    cr_expect_str_eq(cell + 194, "\u00E4\u2026");
    js_instance_destroy(instance);
    js_text_destroy(&csv);
}
