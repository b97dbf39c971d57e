/* Each row of the table of attributes, on its way through all readers and writers. */
#include "plan/order_book.h"
#include "problem/instance/instance_write.h"
#include "support/jobs.h"
#include "support/service.h"

#include <stdio.h>

TestSuite(attributes, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SHOP "{'machines': ['M', 'N'], 'time_unit': 'hours', 'resources': {'Jig': 1}}"

static const char *value_of(const js_attribute *a) {
    const char *name = a->kind == JS_RESOURCE_LIST ? "Jig" : "Red";
    return js_is_number_of(a, JS_OF_EITHER) ? "0.75" : name;
}

/* A transfer lot and its quantity come only together. */
static const js_attribute *partner_of(const js_attribute *a) {
    size_t index = JS_ATTRIBUTE_INDEX(a);
    bool has_one = index == JS_QUANTITY || index == JS_TRANSFER;
    return has_one ? &js_attribute_table[JS_QUANTITY + JS_TRANSFER - index] : NULL;
}

/* Only a job's first operation has it. The shop has resources only if they are needed, so that
 * nothing but the attribute switches a feature on. */
static void write_jobs(const js_attribute *a, const char *value) {
    const js_attribute *partner = partner_of(a);
    const char *beside = JS_ATTRIBUTE_INDEX(a) == JS_QUANTITY ? "0.25" : "3";
    js_text csv = {0};
    js_text_printf(&csv, "job,release,operation,machine,processing_time,%s,%s\n", a->column,
                   partner ? partner->column : "remark");
    for (int job = 0; job < 60; job++) {
        js_text_printf(&csv, "%d,%d,1,M,2,%s,%s\n%d,,2,N,3,,\n", job, 10 * job, value, beside, job);
    }
    write_file("jobs.csv", csv.data);
    write_file("shop.json", json(a->kind == JS_RESOURCE_LIST
                                     ? SHOP
                                     : "{'machines': ['M', 'N'], 'time_unit': 'hours'}"));
    js_text_destroy(&csv);
}

/* With NULL, it must have none at all. */
static void check_has_only(const js_instance *instance, const js_attribute *a, const char *stage) {
    js_attributes first = js_attributes_of(instance, 0, 0);
    js_attributes second = js_attributes_of(instance, 1, 1);
    JS_EACH_ATTRIBUTE(other) {
        REQUIRE(js_is_given(&first, other) == (a && (other == a || other == partner_of(a))),
                "%s: %s is wrong, with %s", stage, other->column, a ? a->column : "none");
        REQUIRE(other->kind == JS_FAMILY_NAME || !js_is_given(&second, other),
                "%s: the second operation has %s", stage, other->column);
    }
    if (a) {
        REQUIRE(!js_is_number_of(a, JS_OF_EITHER) || JS_VALUE(&first, a) == 0.75, "%s: %s is %g",
                stage, a->column, JS_VALUE(&first, a));
        REQUIRE((instance->features & a->feature) == a->feature, "%s: %s switches nothing on",
                stage, a->column);
    }
}

static void check_file(const char *path, const js_attribute *a) {
    js_instance *instance = read_jobs_at(path, "shop=shop.json");
    check_has_only(instance, a, path);
    js_instance_destroy(instance);
}

Test(attributes, each_is_read_written_and_planned_with_unless_it_is_an_outcome) {
    JS_EACH_ATTRIBUTE(a) {
        write_jobs(a, value_of(a));
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        check_has_only(instance, a, "jobs.csv");

        js_text csv = {0};
        js_instance_write(instance, &csv);
        write_file("written.csv", csv.data);
        js_text_destroy(&csv);
        check_file("written.csv", a);

        js_order_book book;
        MUST(js_order_book_create(&book, instance, &failure));
        check_has_only(&book.instance, a->use == JS_OUTCOME ? NULL : a, "the order book");
        js_order_book_destroy(&book);
        js_instance_destroy(instance);
    }
}

Test(attributes, each_but_an_outcome_or_a_moment_is_fitted_and_generated) {
    JS_EACH_ATTRIBUTE(a) {
        write_jobs(a, value_of(a));
        SUCCEEDS("fit", "jobs.csv", "--shop", "shop.json", "--out", "fitted.json", "--overwrite",
                 "--engine", "interp");
        write_file("generated.csv", SUCCEEDS("generate", "fitted.json", "--jobs", "3")->out);
        check_file("generated.csv", a->use == JS_OUTCOME || a->kind == JS_MOMENT ? NULL : a);
    }
}

#define DISPATCH(input)                                                                            \
    feed_program(input, WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--engine", "interp",    \
                              "--shop", "shop.json", "--state", "state.json"))

static const outcome *release_with(const char *member) {
    write_file("shop.json", json(SHOP));
    remove("state.json");
    return DISPATCH(json(js_path_format("{'event': 'released', 'time': 0, 'job': 'A', 'due': 9, "
                                        "'operations': [{'M': {'time': 2, %s}}]}\n",
                                        member)
                             .text));
}

Test(attributes, each_of_an_event_outlives_a_restart_and_the_others_are_refused) {
    JS_EACH_ATTRIBUTE(a) {
        js_path member =
            js_path_format(js_is_number_of(a, JS_OF_EITHER) ? "'%s': %s" : "'%s': '%s'",
                           a->key ? a->key : a->column, value_of(a));
        const outcome *run = release_with(member.text);
        if (a->use != JS_IN_EVENTS) {
            HAS_TEXT(run->out, "unknown key");
            continue;
        }
        cr_assert_eq(DISPATCH(json("{'event': 'tick', 'time': 7}\n"))->status, 0);
        char *state = read_file("state.json");
        HAS_TEXT(state, json("'time': 7"));
        HAS_TEXT(state, json(member.text));
        free(state);
    }
}

Test(attributes, a_number_past_its_range_is_refused_everywhere) {
    JS_EACH_ATTRIBUTE(a) {
        if (!js_is_number_of(a, JS_OF_EITHER)) {
            continue;
        }
        js_number_text value = js_number_format(2 * a->most);
        write_jobs(a, value.digits);
        REJECTS(js_path_format("jobs.csv:2: %s is %s, but", a->column, value.digits).text,
                "simulate", "jobs.csv", "--jsr", "SPT", "--mar", "WQT");
        if (a->use == JS_OUTCOME) {
            continue;
        }
        js_path member = js_path_format("'%s': %s", a->key, value.digits);
        write_file("scenario.json",
                   json(js_path_format("{'machines': ['M'], 'products': [{'route': "
                                       "[{'machines': 'M', 'time': 2, %s}]}]}",
                                       member.text)
                            .text));
        REJECTS(a->kind == JS_MOMENT ? "unknown key"
                                     : js_path_format("'%s' must be a number from 0", a->key).text,
                "generate", "scenario.json");
        if (a->use == JS_IN_EVENTS) {
            HAS_TEXT(release_with(member.text)->out,
                     js_path_format("the %s on machine 'M' must be from %s", a->noun,
                                    a->kind == JS_MOMENT ? "-1e15" : "0")
                         .text);
        }
    }
}
