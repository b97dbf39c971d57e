/* The columns and data that only some schedules have: a plan's, and those carried from the input.
 */
#include "api/handles.h"
#include "eval/replication.h"
#include "format/sheets.h"
#include "report/gantt/schedule_forms.h"
#include "sim/machine_load.h"
#include "support/jobs.h"

TestSuite(schedule_columns, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_placement *simulated(js_instance *instance, js_holdings *log, js_tally *tally) {
    js_policy policy = policy_of("-PT", "-WPT");
    js_placement *schedule = js_array(instance->operation_count, sizeof *schedule);
    js_run_result result;
    MUST(js_schedule_instance(&(js_source){.instance = instance}, &policy,
                              (js_evaluator_settings){JS_ENGINE_INTERP, .seed = 1}, schedule, log,
                              &result, &failure));
    js_policy_destroy(&policy);
    *tally = result.tally;
    return schedule;
}

/* What the schedule is given is gone by the time it is used. */
static jitshop_schedule *repaired(js_instance *instance) {
    js_holdings log = {0};
    js_tally tally;
    uint32_t priorities[] = {2, 1, 0};
    double latest_starts[] = {4.5, NAN};
    bool became_late[] = {false, true};
    char reason[] = "</script> was down";
    js_plan_change changes[] = {{1, 0, 7, reason, 0}, {2, JS_NO_MACHINE, NAN, NULL, 1}};
    js_shown_schedule shown = {"Plan",
                               instance,
                               simulated(instance, &log, &tally),
                               &log,
                               .priorities = priorities,
                               .latest_starts = latest_starts,
                               .became_late = became_late,
                               .changes = changes,
                               .change_count = 2,
                               .waits_for_soonest = (bool[]){true, false, false}};
    shown.on_time = memcpy(js_array(2, sizeof(double)), (double[]){0.9996, 1}, 2 * sizeof(double));
    jitshop_schedule *schedule = js_schedule_adopt(shown, &tally, &failure);
    MUST(schedule);
    memset(priorities, 9, sizeof priorities);
    memset(reason, 0, sizeof reason);
    return schedule;
}

static const char *rendered(const jitshop_schedule *schedule, jitshop_schedule_form form,
                            const char *path) {
    static char text[1 << 20];
    size_t length = 0;
    char *file = jitshop_schedule_render(schedule, form, &length, &public_failure);
    MUST(file && length < sizeof text);
    write_bytes(path, memcpy(text, file, length + 1), length);
    free(file);
    return text;
}

static const char two_jobs[] = "job,due,operation,machine,processing_time,customer\n"
                               "A,10,1,M,2,Acme\nA,,2,N,3,\nB,1,1,M,1,Bolt\nB,,1,N,2,\n";

Test(schedule_columns, a_plans_columns_are_in_its_files) {
    js_instance *instance = read_jobs(two_jobs, NULL);
    jitshop_schedule *schedule = repaired(instance);
    cr_expect_str_eq(
        rendered(schedule, JITSHOP_SCHEDULE_CSV, "plan.csv"),
        "job,operation,machine,start,end,customer,due,weight,priority,machine_choice\n"
        "A,1,M,1,3,Acme,10,1,2,soonest\nA,2,N,3,6,Acme,10,1,1,any\nB,1,M,0,1,Bolt,1,1,,\n");
    cr_expect_str_eq(rendered(schedule, JITSHOP_SCHEDULE_ORDERS, "orders.csv"),
                     "job,due,end,tardiness,on_time_chance,latest_start,customer\n"
                     "A,10,6,0,0.999,4.5,Acme\nB,1,1,0,1,,Bolt\n");
    cr_expect_str_eq(rendered(schedule, JITSHOP_SCHEDULE_CHANGES, "changes.csv"),
                     "job,operation,machine,start,old_machine,old_start,reason\n"
                     "A,2,N,3,M,7,</script> was down\nB,1,M,0,,,\n");
    rendered(schedule, JITSHOP_SCHEDULE_XLSX, "plan.xlsx");
    const char *const earlier[] = {"plan.csv", "plan.xlsx"};
    for (size_t i = 0; i < JS_COUNT(earlier); i++) {
        HAS_TEXT(SUCCEEDS("plan", "jobs.csv", "--freeze", earlier[i], "--freeze-for", "9",
                          "--evaluations", "20", "--schedule", "-")
                     ->out,
                 "B,1,M,0,1,Bolt\n");
    }
    const char *page = rendered(schedule, JITSHOP_SCHEDULE_HTML, "plan.html");
    const char *const data[] = {"[\"A\",0,10,0,0,0,0.9996,6,5,0,4.5,0]",
                                "[\"B\",0,1,0,0,0,1,1,1,0,null,1]",
                                "[2,1,0],\n[1,0,1],\n[0,0,0,1]",
                                "[\"M\",0],\n[\"N\",1]",
                                "[0,1,0,7,\"\\u003c/script> was down\"],\n[1,0,null,null,\"\"]",
                                "\"isRepaired\": true"};
    for (size_t i = 0; i < JS_COUNT(data); i++) {
        cr_expect_not_null(strstr(page, data[i]), "%s", data[i]);
    }
    jitshop_schedule_destroy(schedule);
    js_instance_destroy(instance);
}

Test(schedule_columns, the_library_has_them_too) {
    js_instance *instance = read_jobs(two_jobs, NULL);
    jitshop_schedule *schedule = repaired(instance);
    const jitshop_schedule_details *d = jitshop_schedule_get_details(schedule);
    cr_expect(d->priorities[0] == 2 && d->priorities[1] == 1 && d->priorities[2] == 0);
    cr_expect(d->latest_starts[0] == 4.5 && isnan(d->latest_starts[1]));
    cr_expect(!d->became_late[0] && d->became_late[1]);
    cr_assert_eq(d->change_count, 2);
    cr_expect(d->changes[0].placement == 1 && d->changes[0].old_start == 7);
    cr_expect_str_eq(d->changes[0].old_machine, "M");
    cr_expect_str_eq(d->changes[0].reason, "</script> was down");
    cr_expect(!d->changes[1].old_machine && d->changes[1].reason[0] == '\0');
    cr_assert_eq(d->carried_count, 1);
    cr_expect_str_eq(d->carried_titles[0], "customer");
    cr_expect_str_eq(d->carried_cells[1], "Acme");
    cr_expect_str_eq(d->job_cells[1], "Bolt");
    size_t count = 0;
    jitshop_spent_time *trace = jitshop_schedule_trace(schedule, &count, &public_failure);
    cr_assert_eq(count, 4);
    cr_expect_str_eq(trace[0].cause, "busy");
    cr_expect_str_eq(trace[0].machine, "M");
    cr_expect(trace[0].placement == 0 && trace[0].start == 0 && trace[0].end == 1 &&
              trace[0].duration == 1);
    free(trace);
    cr_expect_null(jitshop_schedule_trace(NULL, &count, &public_failure));
    jitshop_schedule_destroy(schedule);
    js_instance_destroy(instance);
}

Test(schedule_columns, carried_texts_cannot_become_formulas) {
    write_file("jobs.csv",
               "job,due,operation,machine,processing_time,Item,Description,Customer\n"
               "A,9,1,M,1,=1+1,saw,\"@Acme, \"\"Ltd\"\"\"\nA,,2,M,1,,turn,\nA,,3,M,1,,saw,\n"
               "A,,4,M,1,,mill,\nA,,5,M,1,,pack,\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--schedule", "-")->out,
             "job,operation,machine,start,end,Item,Description,Customer\n"
             "A,1,M,0,1,'=1+1,saw,\"'@Acme, \"\"Ltd\"\"\"\nA,2,M,1,2,'=1+1,turn,");
    cr_expect_str_eq(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--orders", "-")->out,
                     "job,due,end,tardiness,Item,Description,Customer\n"
                     "A,9,5,0,'=1+1,\"saw; turn; mill; ...\",\"'@Acme, \"\"Ltd\"\"\"\n");
}

/* In Berlin, the hour from 02:00 comes twice on 25 October 2026. B begins in the second. */
Test(schedule_columns, a_workbook_says_which_of_two_hours_of_one_name_it_means) {
    write_file("shop.json", "{\"time_zone\": \"Europe/Berlin\"}");
    write_file("jobs.csv", "job,release,due,operation,machine,duration (min)\n"
                           "A,2026-10-25 01:30,2026-10-26 12:00,1,M,120\n"
                           "B,2026-10-25 01:40,2026-10-26 12:00,1,M,5\n");
    SUCCEEDS("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "FCFS", "--schedule",
             "old.xlsx");
    HAS_TEXT(SUCCEEDS("plan", "jobs.csv", "--shop", "shop.json", "--freeze", "old.xlsx",
                      "--freeze-for", "9h", "--evaluations", "20", "--schedule", "-")
                 ->out,
             "B,1,M,2026-10-25 02:30:00+01:00");
    js_sheets sheets = {0};
    MUST(js_sheets_read(&sheets, "old.xlsx", &failure));
    HAS_TEXT(sheets.items[0].text.data, "2026-10-25 02:30:00+01:00");
    js_sheets_destroy(&sheets);
}

/* The first set-up takes 4, and a breakdown of 10 falls into it. */
Test(schedule_columns, a_breakdown_in_a_set_up_is_no_load) {
    write_file("shop.json",
               "{\"setups\": [{\"time\": 4}], \"breakdowns\": [{\"from\": 2, \"to\": 12}]}");
    js_instance *instance = read_jobs("job,release,due,family,operation,machine,processing_time\n"
                                      "A,0,99,Red,1,M,5\nB,50,99,Red,1,M,5\n",
                                      "shop=shop.json");
    js_tally tally;
    js_placement *schedule = simulated(instance, NULL, &tally);
    js_load load;
    js_measure_loads(&load, instance, schedule);
    NEAR(schedule[0].setup_end, 14, 0);
    NEAR(load.setups * load.available, 4, 1e-9);
    free(schedule);
    js_instance_destroy(instance);
}
