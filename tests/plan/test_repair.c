/* Repairs of an earlier plan. */
#include "planned_shop.h"
#include "problem/instance/schedule_write.h"
#include "support/feasibility.h"

#include <stdio.h>

TestSuite(repair, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,due,operation,machine,processing_time\n"
#define SHOP "{\"groups\": {\"Mill\": [\"M1\", \"M2\"]}}"
#define JOBS_OF_MONDAY TITLES "A,10,1,Mill,10\nB,10,1,Mill,10\nC,90,1,Mill,10\nD,90,1,Mill,2\n"
#define MONDAY "job,operation,machine,start,end\nA,1,M1,0,10\nB,1,M2,0,10\n"
#define OLD MONDAY "C,1,M1,10,20\nD,1,M1,20,22\n"
#define CHANGES "job,operation,machine,start,old_machine,old_start,reason\n"
#define REPAIR(jobs, old)                                                                          \
    "plan", write_file("jobs.csv", jobs), "--shop", write_file("shop.json", SHOP), "--repair",     \
        write_file("old.csv", old), "--evaluations", "20000"

/* A new plan would put D on M2, for its flow time. */
Test(repair, nothing_moves_if_nothing_has_changed) {
    const outcome *run = SUCCEEDS(REPAIR(JOBS_OF_MONDAY, OLD), "--schedule", "-");
    cr_expect_str_eq(run->out, OLD);
    HAS_TEXT(run->err, "Nothing that the old plan shows has changed, so nothing moves.");
    const char *poor =
        "job,operation,machine,start,due\nC,1,M1,0,90\nA,1,M1,10,10\nB,1,M2,0,10\nD,1,M2,10,90\n";
    const char *nearly = "job,operation,machine,start\nD,1,M1,0\nA,1,M1,2\nB,1,M2,0\nC,1,M2,10\n";
    cr_expect_str_eq(SUCCEEDS(REPAIR(JOBS_OF_MONDAY, nearly), "--changes", "-")->out, CHANGES);
    cr_expect_str_eq(SUCCEEDS(REPAIR(JOBS_OF_MONDAY, poor), "--changes", "-")->out, CHANGES);
}

Test(repair, a_breakdown_moves_only_the_work_that_gains) {
    const outcome *run = SUCCEEDS(REPAIR(JOBS_OF_MONDAY, OLD), "--down", "M1=50", "--changes", "-");
    cr_expect(strcmp(run->out, CHANGES "A,1,M2,10,M1,0,M1 is down until 50\n") == 0 ||
                  strcmp(run->out, CHANGES "A,1,M2,0,M1,0,M1 is down until 50\n") == 0,
              "%s", run->out);
    HAS_TEXT(run->err, "Operations moved: 1. New: 0.");
    HAS_TEXT(run->err, strstr(run->out, "M2,10") ? "became late: A.\n" : "became late: B.\n");
    HAS_TEXT(run->err, "old plan    12.50");
}

Test(repair, a_rush_order_goes_in_and_names_the_work_that_makes_room) {
    const char *jobs = TITLES "A,30,1,M1,10\nA,30,2,M2,15\nB,12,1,M1,2\nC,12,1,M2,3\nR,5,1,M1,5\n";
    const char *old = "job,operation,machine,start,end\nA,1,M1,0,10\nB,1,M1,10,12\nC,1,M2,0,3\n"
                      "A,2,M2,10,25\n";
    const outcome *run = SUCCEEDS(REPAIR(jobs, old), "--changes", "-", "--orders", "orders.csv");
    HAS_TEXT(run->out, "R,1,M1,0,,,it is new\n");
    cr_expect(strstr(run->out, "A,1,M1,7,M1,0,it makes room for ") ||
                  strstr(run->out, "B,1,M1,5,M1,10,\"its order would be late"),
              "%s", run->out);
    HAS_TEXT(run->err, "Operations moved: 1. New: 1.");
    HAS_TEXT(run->err, "Jobs that became late: A.\n");
}

/* A is held up until R has come. */
Test(repair, a_rush_order_that_is_waiting_goes_first) {
    const char *jobs =
        "job,release,due,machine,processing_time,urgent\nA,0,99,M1,5,\nR,4,99,M1,5,yes\n";
    const char *out = SUCCEEDS(REPAIR(jobs, "job,operation,machine,start\nA,1,M1,0\nR,1,M1,5\n"),
                               "--down", "M1=4", "--changes", "-")
                          ->out;
    cr_expect_eq(count_lines(out), 2);
    cr_expect(strstr(out, "M1 is down until 4") || strstr(out, "a rush order goes first"), "%s",
              out);
}

Test(repair, a_new_due_date_late_material_and_a_pin_are_changes) {
    HAS_TEXT(
        SUCCEEDS(
            REPAIR(TITLES "A,10,1,Mill,10\nB,10,1,Mill,10\nC,90,1,Mill,10\nD,12,1,Mill,2\n", OLD),
            "--orders", "-")
            ->out,
        "D,12,12,0");
#define WITH(column, a, d)                                                                         \
    "job,due,operation,machine,processing_time," column "\nA,10,1,M1,10," a                        \
    "\nB,10,1,M2,10,\nC,90,1,M1,10,\nD,90,1,M1,2," d "\n"
    HAS_TEXT(SUCCEEDS(REPAIR(WITH("available_at", "80", ""), OLD), "--changes", "-")->out,
             "A,1,M1,80,M1,0,its material comes at 80\n");
    HAS_TEXT(SUCCEEDS(REPAIR(WITH("pinned_at", "", "10"), OLD), "--schedule", "-")->out,
             "C,1,M1,12,22\nD,1,M1,10,12\n");
}

/* Z has left the export, so it does not say that the machine is set up for Red. */
Test(repair, a_set_up_that_the_export_cannot_know_of_is_no_change) {
    write_file("jobs.csv", "job,due,operation,machine,processing_time,family\n"
                           "A,40,1,M,10,Red\nB,35,1,M,2,Red\n");
    write_file("old.csv",
               "job,operation,machine,start,end\nZ,1,M,0,10\nA,1,M,10,20\nB,1,M,20,22\n");
    write_file("shop.json", "{\"setups\": [{\"time\": 14}]}");
#define AT_TEN                                                                                     \
    "plan", "jobs.csv", "--shop", "shop.json", "--repair", "old.csv", "--evaluations", "2000",     \
        "--changes", "-", "--now"
    cr_expect_str_eq(SUCCEEDS(AT_TEN, "10")->out, CHANGES);
    cr_expect_eq(count_lines(SUCCEEDS(AT_TEN, "11")->out), 2);
}

/* A left the saw at 4, so it has been at M since 9. */
Test(repair, a_job_that_has_had_time_for_its_transport_keeps_its_start) {
    write_file(
        "jobs.csv",
        "job,due,operation,machine,processing_time,finished_at\nA,15,1,Saw,4,4\nA,15,2,M,5,\n");
    write_file("shop.json", "{\"transport\": [{\"time\": 5}]}");
#define AFTER(flag, start)                                                                         \
    "plan", "jobs.csv", "--shop", "shop.json", "--evaluations", "100", "--schedule", "-", "--now", \
        start, flag, write_file("old.csv", "job,operation,machine,start\nA,2,M," start "\n")
    HAS_TEXT(SUCCEEDS(AFTER("--repair", "10"))->out, "A,2,M,10,15");
    HAS_TEXT(SUCCEEDS(AFTER("--freeze", "10"), "--freeze-for", "8")->out, "A,2,M,10,15");
    HAS_TEXT(SUCCEEDS(AFTER("--repair", "8"))->out, "A,2,M,13,18");
}

Test(repair, priorities_stay_unless_something_has_changed) {
    write_file("jobs.csv", JOBS_OF_MONDAY);
    write_file("shop.json", "{\"groups\": {\"Mill\": [\"M1\", \"M2\"]}, \"actual_time_factor\": "
                            "{\"distribution\": \"uniform\", \"min\": 0.5, \"max\": 1.5}}");
    const char *old =
        "job,operation,machine,start,end,due,weight,priority,machine_choice\n"
        "A,1,M1,0,10,10,1,2,any\nB,1,M2,0,10,10,1,1,soonest\nC,1,M1,10,20,90,1,3,any\n"
        "D,1,M1,20,22,90,1,4,soonest\n";
#define WITH_CHANCE "plan", "jobs.csv", "--shop", "shop.json", "--evaluations", "4000", "--repair"
    cr_expect_str_eq(SUCCEEDS(WITH_CHANCE, write_file("old.csv", old), "--schedule", "-")->out,
                     old);
    write_file("jobs.csv", "job,due,weight,machine,processing_time\nA,10,1,M1,10\nB,10,50,M1,10\n");
    write_file("old.csv", "job,operation,machine,start,due,weight,priority,machine_choice\nA,1,M1,"
                          "0,10,1,1,any\nB,1,M1,10,10,1,2,any\n");
    HAS_TEXT(SUCCEEDS(WITH_CHANCE, "old.csv", "--schedule", "-")->out, "B,1,M1,0,10,10,50,1,any");
    REJECTS("old.csv:2: priority must be a whole number", WITH_CHANCE,
            write_file("old.csv",
                       "job,operation,machine,start,priority,machine_choice\nA,1,M1,0,high,\n"));
    REJECTS("old.csv:2: machine_choice must be 'any' or 'soonest', not 'M2'", WITH_CHANCE,
            write_file("old.csv",
                       "job,operation,machine,start,priority,machine_choice\nA,1,M1,0,1,M2\n"));
}

Test(repair, its_files_are_guarded) {
    REJECTS("would overwrite an input", REPAIR(JOBS_OF_MONDAY, OLD), "--changes", "old.csv");
    REJECTS("--changes goes with --repair", "plan", "jobs.csv", "--changes", "-");
    REJECTS("none of its operations is among the open jobs",
            REPAIR(JOBS_OF_MONDAY, "job,operation,machine,start\nX,1,M1,0\n"));
    SUCCEEDS(REPAIR(JOBS_OF_MONDAY, OLD), "--schedule", "old.csv");
    expect_in_file("old.csv", OLD);
}

static js_plan plan_for(const js_instance *instance, const char *old, size_t threads) {
    js_plan_settings settings = {
        {JS_ENGINE_INTERP, threads, .seed = old ? 2 : 1}, .evaluations = 4000, .repair = old};
    js_plan plan;
    MUST(js_plan_create(&plan, instance, &settings, &failure));
    return plan;
}

/* Takes the changed operations out of both plans. The rest must be alike in machine and order. */
static void expect_all_changes_listed(const js_plan *old, const js_plan *new, size_t round) {
    bool is_listed[COUNT] = {0};
    for (size_t i = 0; i < new->changes.count; i++) {
        is_listed[new->changes.items[i].operation] = true;
    }
    for (size_t a = 0; a < COUNT; a++) {
        REQUIRE(is_listed[a] || old->schedule[a].machine == new->schedule[a].machine, "round %zu",
                round);
        for (size_t b = 0; !is_listed[a] && b < COUNT; b++) {
            REQUIRE(
                is_listed[b] || old->schedule[a].machine != old->schedule[b].machine ||
                    !(old->schedule[a]
                          .start<old->schedule[b].start &&new->schedule[a].start> new->schedule[b]
                          .start),
                "round %zu: %zu and %zu", round, a, b);
        }
    }
}

Test(repair, random_plans_stay_as_they_are_and_are_mended_after_longer_times) {
    static random_shop shop;
    js_random random = {1};
    size_t moved = 0;
    for (size_t round = 0; round < 24; round++) {
        make_random_shop(&shop, round % 2, &random);
        forget_outcomes(&shop);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan old = plan_for(instance, NULL, 1);
        js_text csv = {0};
        js_plan_columns with_due_dates = {.priorities = (uint32_t[COUNT]){0}};
        js_schedule_write(instance, old.schedule, &old.holdings, with_due_dates, &csv);
        js_plan same = plan_for(instance, write_file("old.csv", csv.data), 1);
        REQUIRE(same.is_unchanged && same.changes.count == 0, "round %zu", round);
        for (size_t at = 0; at < COUNT; at++) {
            REQUIRE(!(fabs(same.schedule[at].start - old.schedule[at].start) > 0), "round %zu",
                    round);
        }
        js_instance_destroy(instance);

        for (int machine = 0; machine < MACHINES; machine++) {
            shop.jobs[5].planned[1][machine] *= 8;
        }
        forget_outcomes(&shop);
        instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_plan new = plan_for(instance, "old.csv", 1);
        js_plan again = plan_for(instance, "old.csv", 3);
        const char *fault = infeasibility_as_plan(&shop, new.schedule, &new.holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        cr_expect_leq(new.result.tally.weighted_tardiness, new.old_result.tally.weighted_tardiness);
        cr_expect_eq(new.result.tally.flow_time, again.result.tally.flow_time);
        expect_all_changes_listed(&old, &new, round);
        moved += new.changes.moved;
        js_plan *plans[] = {&old, &same, &new, &again};
        for (size_t i = 0; i < JS_COUNT(plans); i++) {
            js_plan_destroy(plans[i]);
        }
        js_text_destroy(&csv);
        js_instance_destroy(instance);
    }
    cr_expect_gt(moved, 24);
}
