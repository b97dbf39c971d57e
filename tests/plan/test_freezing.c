/* Frozen work stays as it was, or a warning says why not. */
#include "format/xlsx.h"
#include "planned_shop.h"
#include "problem/instance/schedule_write.h"

TestSuite(freezing, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { ROUNDS = 60 };

#define SCHEDULE "job,operation,machine,start,end"

#define FREEZES(shop, jobs, old, ...)                                                              \
    SUCCEEDS("plan", write_file("jobs.csv", jobs), "--shop", write_file("shop.json", shop),        \
             "--freeze", write_file("old.csv", old), "--evaluations", "500", "--schedule", "-",    \
             "--quiet", __VA_ARGS__)

static void expect_kept(const char *shop, const char *jobs, const char *old) {
    const outcome *run = FREEZES(shop, jobs, old, "--freeze-for", "100");
    cr_expect_str_eq(run->out, old);
    cr_expect_str_empty(run->err);
}

Test(freezing, a_batch_keeps_its_leader) {
    const char *oven =
        "{\"resources\": {\"Op\": 1}, \"batches\": [{\"machines\": \"Oven\", \"capacity\": 2}]}";
    expect_kept(oven, "job,machine,processing_time,needs\nA,Oven,50,\nB,Oven,50,Op\n",
                SCHEDULE ",resources\nA,1,Oven,0,50,\nB,1,Oven,0,50,Op\n");
    const char *plain = "{\"batches\": [{\"capacity\": 2}]}";
    const char *jobs = "job,machine,processing_time,setup_time\nA,Oven,50,20\nB,Oven,50,5\n";
    expect_kept(plain, jobs, SCHEDULE ",setup_end\nA,1,Oven,0,55,5\nB,1,Oven,0,55,5\n");
    expect_kept(plain, jobs, SCHEDULE ",setup_end\nA,1,Oven,0,70,20\nB,1,Oven,0,70,20\n");
}

/* Only the order B, A leaves the machine set up for C. */
Test(freezing, work_that_takes_no_time_keeps_its_order) {
    expect_kept("{}",
                "job,machine,processing_time,family,setup_time\nA,M,0,F,0\nB,M,0,G,0\nC,M,5,F,3\n",
                SCHEDULE ",setup_end\nA,1,M,0,0,0\nB,1,M,0,0,0\nC,1,M,0,5,0\n");
}

static const char *const skills =
    "{\"resources\": {\"Operator\": [\"Ann\"], \"Setter\": [\"Ann\", \"Bob\"]}}";

Test(freezing, work_keeps_who_does_it) {
    const char *jobs = "job,machine,processing_time,needs\nA,M1,50,Setter\nB,M2,50,Operator\n";
    expect_kept(skills, jobs, SCHEDULE ",resources\nA,1,M1,0,50,Bob\nB,1,M2,0,50,Ann\n");
    expect_kept(skills, jobs, SCHEDULE ",resources\nA,1,M1,0,50,Bob\nB,1,M2,10,60,Ann\n");
    const outcome *run =
        FREEZES(skills, jobs, SCHEDULE ",resources\nA,1,M1,10,60,Ann\nB,1,M2,0,50,Ann\n",
                "--freeze-for", "100");
    HAS_TEXT(run->out, "A,1,M1,10,60,Bob\n");
    HAS_TEXT(run->err, "other operators or tools than in the earlier plan, first job 'A'");
}

Test(freezing, running_work_keeps_who_does_it) {
    const outcome *run = FREEZES(
        skills,
        "job,machine,processing_time,needs,started_at\nA,M1,50,Setter,0\nB,M2,50,Operator,\n",
        SCHEDULE ",resources\nA,1,M1,0,50,Bob\nB,1,M2,10,60,Ann\n", "--freeze-for", "100", "--now",
        "5");
    HAS_TEXT(run->out, "A,1,M1,0,50,Bob\nB,1,M2,10,60,Ann\n");
    cr_expect_str_empty(run->err);
}

#define WELDING(rest)                                                                              \
    "{\"time_unit\": \"minutes\", \"groups\": {\"Weld\": [\"W1\", \"W2\"]}" rest "}"
#define DOWN(key, from, to)                                                                        \
    WELDING(", \"" key "\": [{\"machines\": \"W1\", \"from\": " #from ", \"to\": " #to "}]")

static const char *const welded = "job,due,operation,machine,processing_time\nA,1000,1,Weld,60\n"
                                  "A,1000,2,Pack,10\nB,200,1,Saw,80\nB,200,2,Pack,10\n";
static const char *const old_welded =
    SCHEDULE "\nA,1,W1,0,60\nA,2,Pack,60,70\nB,1,Saw,0,80\nB,2,Pack,80,90\n";

static void expect_welding(const char *shop, const char *rows, const char *warning) {
    const outcome *run = FREEZES(shop, welded, old_welded, "--freeze-for", "8h");
    HAS_TEXT(run->out, rows);
    HAS_TEXT(run->out, "B,1,Saw,0,80\nB,2,Pack,80,90\n");
    HAS_TEXT(run->err, warning);
}

Test(freezing, work_that_cannot_run_holds_up_no_other) {
    const char *moved = "A,1,W2,80,140\nA,2,Pack,140,150\n";
    expect_welding(DOWN("breakdowns", 0, 2880), moved,
                   "old.csv:2: job 'A', operation '1' is not frozen, since its machine is down, "
                   "and it cannot start before 2880");
    expect_welding(DOWN("maintenance", 0, 2880), moved, "since its machine is closed");
    expect_welding(DOWN("breakdowns", 10, 2880), moved,
                   "breaks down, and it cannot end before 2930");
    expect_welding(
        DOWN("breakdowns", 0, 120), "A,1,W1,120,180\nA,2,Pack,180,190\n",
        "old.csv:3: job 'A', operation '2' is not frozen, since an earlier operation is held up");
    expect_welding(DOWN("breakdowns", 0, 5), "A,1,W1,5,65\nA,2,Pack,65,75\n",
                   "starts later than in the earlier plan (2 in all), most of all job 'A', "
                   "operation '1': at 5, not 0");
}

Test(freezing, nor_does_late_material_an_absent_operator_or_running_work_that_is_stuck) {
    const char *old = SCHEDULE "\nA,1,M,0,10\nB,1,M,10,20\n";
    const outcome *run =
        FREEZES("{}", "job,machine,processing_time,available_at\nA,M,10,50\nB,M,10,\n", old,
                "--freeze-for", "100");
    cr_expect_str_eq(run->out, SCHEDULE "\nA,1,M,50,60\nB,1,M,10,20\n");
    HAS_TEXT(run->err, "not released or available, and it cannot start before 50");
    run = FREEZES(
        "{\"time_unit\": \"minutes\", \"resources\": {\"Op\": 1}, \"shifts\": "
        "[{\"resources\": \"Op\", \"days\": \"Mon\", \"from\": \"02:00\", \"to\": \"09:00\"}]}",
        "job,machine,processing_time,needs\nA,M,10,Op\nB,M,10,\n", old, "--freeze-for", "8h");
    HAS_TEXT(run->out, "A,1,M,120,130,Op\nB,1,M,10,20,\n");
    HAS_TEXT(run->err, "operators or tools that it needs are not there");
    run = FREEZES(DOWN("breakdowns", 5, 2880),
                  "job,operation,machine,processing_time,started_at\nA,1,W1,60,0\nA,2,Pack,10,\nB,"
                  "1,Saw,80,0\nB,2,Pack,10,\n",
                  old_welded, "--now", "5");
    HAS_TEXT(run->out, "B,2,Pack,80,90\n");
    HAS_TEXT(run->err, "job 'A', operation '2' is not frozen");
}

Test(freezing, work_that_has_only_fallen_behind_keeps_its_order) {
    const outcome *run = FREEZES(WELDING(""),
                                 "job,operation,machine,processing_time,started_at\nA,1,W1,60,"
                                 "30\nA,2,Pack,10,\nB,1,Saw,80,0\nB,2,Pack,10,\n",
                                 old_welded, "--now", "40");
    HAS_TEXT(run->out, "A,2,Pack,90,100\nB,1,Saw,0,80\nB,2,Pack,100,110\n");
    HAS_TEXT(run->err, "starts later than in the earlier plan (2 in all)");
}

/* Each row is a job, and its start and end in minutes after midnight on the wall clock. */
static const outcome *freeze_autumn(const double (*rows)[2], size_t count) {
    const double midnight = 1792886400; /* 25 October 2026 */
    js_xlsx_writer workbook = {0};
    js_text file = {0};
    for (const char *const *title = WORDS("job", "operation", "machine", "start", "end"); *title;
         title++) {
        js_xlsx_add_text(&workbook, *title);
    }
    js_xlsx_end_row(&workbook);
    for (size_t i = 0; i < count; i++) {
        js_xlsx_add_text(&workbook, (char[]){(char)('A' + i), '\0'});
        js_xlsx_add_number(&workbook, 1);
        js_xlsx_add_text(&workbook, "Saw");
        js_xlsx_add_date(&workbook, midnight + 60 * rows[i][0]);
        js_xlsx_add_date(&workbook, midnight + 60 * rows[i][1]);
        js_xlsx_end_row(&workbook);
    }
    MUST(js_xlsx_finish(&workbook, "Schedule", &file, &failure));
    write_bytes("old.xlsx", file.data, file.length);
    js_text_destroy(&file);
    write_file("shop.json", "{\"time_zone\": \"Europe/Berlin\", \"time_unit\": \"minutes\"}");
    write_file("jobs.csv", "job,release,machine,processing_time\nA,2026-10-25 01:40,Saw,50\n"
                           "B,2026-10-25 01:40,Saw,40\nC,2026-10-25 01:40,Saw,30\n");
    return SUCCEEDS("plan", "jobs.csv", "--shop", "shop.json", "--freeze", "old.xlsx",
                    "--evaluations", "100", "--schedule", "-", "--quiet");
}

Test(freezing, a_workbook_keeps_its_order_in_the_repeated_hour) {
    const outcome *run = freeze_autumn((const double[][2]){{100, 150}, {150, 130}, {130, 160}}, 3);
    cr_expect_str_eq(run->out,
                     SCHEDULE "\nA,1,Saw,2026-10-25 01:40:00+02:00,2026-10-25 02:30:00+02:00\n"
                              "B,1,Saw,2026-10-25 02:30:00+02:00,2026-10-25 02:10:00+01:00\n"
                              "C,1,Saw,2026-10-25 02:10:00+01:00,2026-10-25 02:40:00+01:00\n");
    cr_expect_str_empty(run->err);
    HAS_TEXT(freeze_autumn((const double[][2]){{125, 175}}, 1)->err,
             "old.xlsx:2: this start is in the hour that the clocks repeat");
}

static const char *write_schedule(const js_instance *instance, const js_plan *plan,
                                  bool as_workbook) {
    js_text file = {0};
    if (as_workbook) {
        MUST(js_schedule_write_xlsx(instance, plan->schedule, &plan->holdings, (js_plan_columns){0},
                                    &file, &failure));
    } else {
        js_schedule_write(instance, plan->schedule, &plan->holdings, (js_plan_columns){0}, &file);
    }
    const char *path = write_bytes(as_workbook ? "old.xlsx" : "old.csv", file.data, file.length);
    js_text_destroy(&file);
    return path;
}

/* Up to `until`, since work that is not frozen may take the members of the next shift. */
static void require_same(const js_plan *old, const js_plan *new, double until, size_t round) {
    for (size_t at = 0; at < COUNT; at++) {
        js_placement a = old->schedule[at];
        js_placement b = new->schedule[at];
        REQUIRE(!(fmin(a.start, b.start) < until) ||
                    (a.machine == b.machine && a.start == b.start &&
                     fmin(a.end, until) == fmin(b.end, until) &&
                     fmin(a.setup_end, until) == fmin(b.setup_end, until)),
                "round %zu: operation %zu ran from %.17g to %.17g, and now from %.17g to %.17g",
                round, at, a.start, a.end, b.start, b.end);
    }
    NEAR(new->result.tally.setup_time, old->result.tally.setup_time,
         until == INFINITY ? 0 : INFINITY);
    for (size_t i = 0; i < old->holdings.count && old->holdings.items[i].from < until; i++) {
        js_held a = old->holdings.items[i];
        js_held b = new->holdings.items[js_min_size(i, new->holdings.count - 1)];
        REQUIRE(a.operation == b.operation && a.member == b.member && a.from == b.from &&
                    fmin(a.to, until) == fmin(b.to, until),
                "round %zu: member %u served operation %u from %g", round, a.member, a.operation,
                a.from);
    }
}

/* False if the first search finds no way to keep its pins. */
static bool plan_twice(js_instance *instance, size_t round, bool is_whole) {
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = round},
                                 NULL,
                                 round % JS_OBJECTIVE_COUNT,
                                 .evaluations = instance->features & JS_HAS_PINS ? 1000 : 200};
    js_plan plans[2] = {0};
    bool has_plan = js_plan_create(&plans[0], instance, &settings, &failure);
    MUST(has_plan || strstr(failure.message, "found no way"));
    if (has_plan) {
        settings.objective = (round + 4) % JS_OBJECTIVE_COUNT;
        settings.freeze = write_schedule(instance, &plans[0], round % 2);
        settings.freeze_for = is_whole ? "400 days" : "80h";
        MUST(js_plan_create(&plans[1], instance, &settings, &failure));
        require_same(&plans[0], &plans[1], is_whole ? INFINITY : 80, round);
        REQUIRE(!strstr(js_text_string(&plans[1].warnings), "frozen"), "round %zu: %s", round,
                plans[1].warnings.data);
    }
    js_plan_destroy(&plans[0]);
    js_plan_destroy(&plans[1]);
    js_instance_destroy(instance);
    return has_plan;
}

Test(freezing, an_unchanged_plan_gives_that_plan) {
    js_random random = {32};
    size_t planned = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 5 > 0, &random);
        if (round % 5 > 2) {
            add_earliest_starts(&shop, false, &random);
        }
        if (round % 5 == 4) {
            pin_as_planned(&shop, 40, &random);
        }
        planned += plan_twice(read_jobs_at("jobs.csv", "shop=shop.json"), round,
                              round % 3 > 0 || round % 5 == 4);
    }
    cr_expect_gt(planned, ROUNDS * 98 / 100);
}

Test(freezing, so_it_does_with_running_work_and_odd_times) {
    js_random random = {35};
    for (size_t round = 0; round < ROUNDS / 2; round++) {
        random_shop shop;
        make_random_shop(&shop, true, &random);
        cr_assert(plan_twice(read_running_jobs((time_kind){round / 2 % 2, false}, &random), round,
                             round % 3 > 0));
    }
}
