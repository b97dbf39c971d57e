/* The columns available_at and pinned_at. The schedules are worked out by hand. */
#include "base/file.h"
#include "format/xlsx.h"
#include "problem/instance/waits.h"
#include "support/jobs.h"
#include "support/service.h"

#include <signal.h>

TestSuite(earliest_starts, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define JOBS "job,operation,machine,processing_time,available_at,pinned_at"
#define NO_FLAGS ((const char *const[]){NULL})

static const char *const *in_shop(const char *shop) {
    static const char *const flags[] = {"--shop", "shop.json", NULL};
    write_file("shop.json", json(shop));
    return flags;
}

Test(earliest_starts, other_work_goes_ahead_of_an_operation_that_waits) {
    runs_as(JOBS "\nA,1,Saw,2,,\nA,2,Mill,1,10,\nB,1,Saw,3,,\nB,2,Mill,6,,\n", NO_FLAGS,
            "A,1,Saw,0,2 A,2,Mill,11,12 B,1,Saw,2,5 B,2,Mill,5,11");
    runs_as(JOBS "\nA,1,Saw,2,4,\nA,2,Mill,1,5,\n", NO_FLAGS, "A,1,Saw,4,6 A,2,Mill,6,7");
}

Test(earliest_starts, transport_begins_when_it_is_available_but_ends_at_a_pin) {
    const char *const *flags = in_shop("{'transport': [{'from': 'Saw', 'to': 'Mill', 'time': 3}]}");
    runs_as(JOBS "\nA,1,Saw,2,,\nA,2,Mill,1,10,\n", flags, "A,1,Saw,0,2 A,2,Mill,13,14");
    runs_as(JOBS "\nA,1,Saw,2,,\nA,2,Mill,1,,10\n", flags, "A,1,Saw,0,2 A,2,Mill,10,11");
    runs_as(JOBS "\nA,1,Saw,2,,\nA,2,Mill,1,,4\n", flags, "A,1,Saw,0,2 A,2,Mill,5,6");
}

Test(earliest_starts, it_holds_beside_waits_parts_and_lots) {
    runs_as(JOBS ",wait_after\nA,1,Saw,2,,,5\nA,2,Mill,1,6,,1\nA,3,Saw,1,12,,\n", NO_FLAGS,
            "A,1,Saw,0,2 A,2,Mill,7,8 A,3,Saw,12,13");
    runs_as(JOBS ",after\nLeg,1,Saw,2,,,\nTable,1,Mill,1,9,,Leg\nStool,1,Mill,1,1,,Leg\n", NO_FLAGS,
            "Leg,1,Saw,0,2 Stool,1,Mill,2,3 Table,1,Mill,9,10");
    /* The lots are done at 10, 20, 30 and 40, and each takes 5 on the drill. */
    runs_as(JOBS ",quantity,transfer_quantity\nA,1,Saw,40,,,100,25\nA,2,Drill,20,28,,100,\n",
            NO_FLAGS, "A,1,Saw,0,40 A,2,Drill,28,48");
}

Test(earliest_starts, an_outside_step_waits_for_it_too) {
    runs_as(JOBS ",lead_time\nA,1,Saw,2,,,\nA,2,,,10,,5\nA,3,,,,,2\nA,4,Mill,1,,,\n", NO_FLAGS,
            "A,1,Saw,0,2 A,4,Mill,17,18");
    runs_as(JOBS ",lead_time\nA,1,,,,,5\nA,2,Saw,2,3,,\nB,1,,,,,5\nB,2,Mill,2,8,,\n", NO_FLAGS,
            "A,2,Saw,5,7 B,2,Mill,8,10");
    runs_as(JOBS ",lead_time\nA,1,Saw,2,4,,\nA,2,,,4,,5\n", NO_FLAGS, "A,1,Saw,4,6");
    REFUSES_ALL({JOBS ",lead_time\nA,1,Saw,2,,,\nA,2,,,10,,5\n", NULL,
                 "jobs.csv:3: available_at cannot hold up an outside step that ends job 'A'"},
                {JOBS ",lead_time\nA,1,,,,10,5\nA,2,Saw,2,,,\n", NULL,
                 "jobs.csv:2: an outside step has no machine, so it cannot be pinned"});
}

Test(earliest_starts, work_that_has_begun_stays_as_it_is) {
    runs_as(JOBS ",started_at,finished_at\nA,1,Saw,2,50,,0,2\nA,2,Mill,4,60,,3,\nA,2,Lathe,4,,70,,"
                 "\nA,3,Saw,1,9,,,\n",
            WORDS("--now", "5"), "A,2,Mill,3,7 A,3,Saw,9,10");
}

Test(earliest_starts, a_pin_leaves_its_operation_one_machine_and_knows_its_line) {
    js_instance *instance = read_jobs(
        JOBS ",wait_after\nA,1,Saw,2,3,,4\nA,1,Mill,9,,7.5,\nA,2,Saw,1,,,\nA,2,Mill,1,,,\n", NULL);
    MUST(instance);
    const js_operation_constraints *own = instance->constraints->operations;
    cr_expect(own[0].pinned == 7.5 && own[0].available == 3 && own[0].wait_after == 4);
    cr_expect(own[0].pinned_line == 3 && !js_is_pinned(&own[1]));
    cr_expect_str_eq(instance->path, "jobs.csv");
    HAS_TEXT(instance->notes, "1 operation is pinned. Only 'plan' keeps a machine free");
    HAS_ROUTES(instance, "A 1:Mill=9 2:Mill=1|Saw=1");
}

Test(earliest_starts, doubtful_cells_are_refused) {
    write_file("shop.json", json("{'groups': {'Saws': ['S1', 'S2']}}"));
    REFUSES_ALL(
        {JOBS "\nA,1,Saws,2,,5\n", "shop=shop.json",
         "jobs.csv:2: pinned_at fixes an operation of job 'A' on one machine, but this row stands "
         "for several, so it could be 'S1' or 'S2'"},
        {JOBS "\nA,1,Saw|Mill,2,,5\n", NULL, "jobs.csv:2: pinned_at fixes an operation"},
        {JOBS "\nA,1,Mill,2,,5\nA,1,Saw,2,,5\n", NULL, "but line 2 pins it too"},
        {JOBS "\nA,1,Mill,2,4,\nA,1,Saw,2,5,\n", NULL, "jobs.csv:3: available_at differs"},
        {JOBS "\nA,1,Mill,2,soon,\n", NULL, "jobs.csv:2: available_at is 'soon'"},
        {JOBS "\nA,1,Mill,2,-1,\n", NULL, "jobs.csv:2: available_at is -1, but cannot be negative"},
        {JOBS ",release\nA,1,Mill,2,7,,2026-03-02\n", "time_unit=h", "'7' is a number, but line 2"},
        {JOBS ",release\nA,1,Mill,2,9999-12-31,,2026-03-02\n", "time_unit=h",
         "could mean no wait or an endless one"},
        {JOBS ",release\nA,1,Mill,2,03/04/2026,,2026-03-02\n", "time_unit=h", "--date-order"},
        {"job,M1,M2,pinned_at\nA,1,2,5\n", "columns=operation=*", "this row is a whole job"});
}

static double available_in(const char *jobs, const char *options, size_t operation) {
    js_instance *instance = read_jobs(jobs, options);
    MUST(instance);
    double time =
        instance->constraints ? instance->constraints->operations[operation].available : NAN;
    js_instance_destroy(instance);
    return time;
}

#define DATED(title, cell)                                                                         \
    "Order,Release,Machine,Duration (h)," title "\nA,2026-03-28 08:00,Saw,1," cell "\n"

Test(earliest_starts, dates_are_read_as_releases_are) {
    NEAR(available_in(DATED("Material date", "2026-03-30"), NULL, 0), 40, 0);
    NEAR(available_in(DATED("Not before", "30.03.2026 09:30"), NULL, 0), 49.5, 0);
    NEAR(available_in(DATED("Material available date,Material available time", "2026-03-30,09:30"),
                      NULL, 0),
         49.5, 0);
    NEAR(available_in(DATED("Stoff", "2026-03-30"), "columns=available_at=Stoff", 0), 40, 0);
    /* The night to 29 March is an hour short. */
    write_file("shop.json", json("{'time_unit': 'hours', 'time_zone': 'Europe/Berlin'}"));
    NEAR(available_in(DATED("available_at", "2026-03-30"), "shop=shop.json", 0), 39, 0);
    NEAR(available_in(DATED("available_at", "2026-03-30T00:00Z"), "shop=shop.json", 0), 41, 0);
    cr_expect(isnan(available_in(DATED("available_at", "2026-01-05"), NULL, 0)));
    cr_expect(isnan(available_in(DATED("available_at", "0000-00-00"), NULL, 0)));
}

Test(earliest_starts, a_workbooks_date_cells_are_read) {
    static const char *const texts[] = {
        "job", "machine", "Duration (h)", "release", "Material date", "pinned_at", "A", "Saw"};
    const double release = 1772438400; /* 2026-03-02 08:00 */
    js_xlsx_writer book = {0};
    js_text file = {0};
    for (size_t i = 0; i < JS_COUNT(texts); i++) {
        js_xlsx_add_text(&book, texts[i]);
        if (i == 5) {
            js_xlsx_end_row(&book);
        }
    }
    js_xlsx_add_number(&book, 1);
    js_xlsx_add_date(&book, release);
    js_xlsx_add_date(&book, release + 26 * 3600);
    js_xlsx_add_date(&book, release + 30.5 * 3600);
    js_xlsx_end_row(&book);
    MUST(js_xlsx_finish(&book, "Jobs", &file, &failure) &&
         js_file_write("jobs.xlsx", &file, &failure));
    js_text_destroy(&file);
    js_instance *instance = read_jobs_at("jobs.xlsx", NULL);
    MUST(instance);
    NEAR(instance->constraints->operations->available, 26, 0);
    NEAR(instance->constraints->operations->pinned, 30.5, 0);
    js_instance_destroy(instance);
}

Test(earliest_starts, an_order_may_have_one_for_all_its_operations) {
    write_file("routings.csv",
               "product,operation,machine,processing_time\nP,1,Saw,2\nP,2,Mill,1\n");
    runs_as("job,product,available_at\nA,P,7\nB,P,\n", WORDS("--routings", "routings.csv"),
            "A,1,Saw,7,9 A,2,Mill,9,10 B,1,Saw,0,2 B,2,Mill,2,3");
    WARNS({"job,product,pinned_at\nA,P,7\n", "routings=routings.csv",
           "A pin belongs in the row of one operation"});
}

Test(earliest_starts, a_title_that_could_mean_something_else_gets_a_warning) {
    WARNS({DATED("Available", "2026-03-30"), NULL, "--columns 'available_at=Available'"},
          {DATED("Fixed start", "2026-03-30"), NULL, "--columns 'pinned_at=Fixed start'"},
          {DATED("Material available", "yes"), NULL, NULL});
}

Test(earliest_starts, a_dispatcher_takes_them_on_its_callers_clock) {
    const char *const *words =
        WORDS("dispatch", "--jsr", "SPT", "--mar", "WQT", "--engine", "interp", "--machines", "M,N",
              "--start", "100", "--state", "state.json");
    const outcome *run = feed_program(
        json("{'event': 'released', 'time': 101, 'job': 'A', 'due': 200, 'operations': [{'M': "
             "{'time': 2, 'available_at': 130}, 'N': 3}]}\n"
             "{'event': 'released', 'time': 101, 'job': 'B', 'due': 200, 'operations': [{'M': "
             "{'time': 2, 'pinned_at': 130}, 'N': 3}]}\n"),
        words);
    HAS_TEXT(run->out, "it has 'pinned_at', so it must name just one machine");
    cr_expect_null(strstr(run->out, "\"route\""));
    cr_expect_null(
        strstr(feed_program(json("{'event': 'tick', 'time': 129}\n"), words)->out, "\"A\""));
    HAS_TEXT(feed_program(json("{'event': 'tick', 'time': 130}\n"), words)->out, "\"A\"");
}

#define SERVICE                                                                                    \
    "dispatch", "--jsr", "SPT", "--mar", "WQT", "--engine", "interp", "--shop", "shop.json",       \
        "--state", "state.json"

/* The second stop leaves the events in the journal. */
Test(earliest_starts, a_dispatcher_follows_material_that_comes_later_or_sooner) {
    write_file("shop.json",
               json("{'machines': ['M', 'N'], 'time_unit': 'hours', 'start': '2026-03-02'}"));
    start_service(WORDS(SERVICE));
    HAS_TEXT(ask("{'event': 'released', 'time': 0, 'job': 'A', 'due': 90, 'operations': [{'M': "
                 "{'time': 2, 'wait_after': 5}}, {'N': {'time': 1, 'available_at': '2026-03-03 "
                 "06:00'}}]}"),
             "'action': 'start', 'job': 'A'");
    HAS_TEXT(ask("{'event': 'material', 'time': 0, 'job': 'A', 'available_at': 3}"),
             "'decisions': [], 'wake_at': 3");
    HAS_TEXT(ask("{'event': 'tick', 'time': 3}"), "'action': 'start', 'job': 'A'");
    ask("{'event': 'started', 'time': 3, 'job': 'A', 'machine': 'M'}");
    HAS_TEXT(ask("{'event': 'material', 'time': 3, 'job': 'A'}"),
             "operation 1 of job 'A' has started already");
    HAS_TEXT(ask("{'event': 'material', 'time': 3, 'job': 'A', 'operation': 3}"),
             "has no operation 3");
    HAS_TEXT(ask("{'event': 'finished', 'time': 5, 'job': 'A'}"), "'wake_at': 30");
    stop_service(0);
    start_service(WORDS(SERVICE));
    HAS_TEXT(ask("{'event': 'material', 'time': 6, 'job': 'A', 'available_at': '2026-03-04'}"),
             "'wake_at': 48");
    stop_service(SIGKILL);
    start_service(WORDS(SERVICE));
    HAS_TEXT(ask("{'event': 'tick', 'time': 7}"), "'wake_at': 48");
    HAS_TEXT(ask("{'event': 'material', 'time': 8, 'job': 'A'}"), "'decisions': [], 'wake_at': 10");
    HAS_TEXT(ask("{'event': 'tick', 'time': 10}"), "'action': 'start', 'job': 'A', 'operation': 2");
    stop_service(0);
}

/* One of 200 orders waits for a long time, and no other may inherit that. */
Test(earliest_starts, a_history_fits_as_it_would_without_them) {
    char *fitted[2];
    for (size_t with = 0; with < 2; with++) {
        js_text csv = {0};
        js_text_add(&csv, JOBS ",release,due\n");
        for (int job = 0; job < 200; job++) {
            js_text_printf(&csv, "%d,1,M,2,%s,,%d,%d\n%d,2,N,3,,,,\n", job,
                           with && job == 0 ? "500" : "", 10 * job, 10 * job + 20, job);
        }
        write_file("jobs.csv", csv.data);
        js_text_destroy(&csv);
        SUCCEEDS("fit", "jobs.csv", "--out", "fitted.json", "--overwrite", "--engine", "interp");
        fitted[with] = read_file("fitted.json");
    }
    cr_expect_str_eq(fitted[0], fitted[1]);
    free(fitted[0]);
    free(fitted[1]);
}

Test(earliest_starts, forecasts_and_what_ifs_keep_them) {
    write_file("jobs.csv", JOBS ",due\nA,1,Saw,2,,,9\nA,2,Mill,1,40,,\nB,1,Saw,3,,70,9\n");
    write_file(
        "shop.json",
        json("{'actual_time_factor': {'distribution': 'uniform', 'min': 1, 'max': 1.000001}}"));
    const char *out = SUCCEEDS("forecast", "jobs.csv", "--shop", "shop.json", "--now", "1", "--jsr",
                               "SPT", "--mar", "WQT", "--format", "csv")
                          ->out;
    HAS_TEXT(out, ",41");
    HAS_TEXT(out, ",73");
    /* A second saw changes nothing: A ends at 51, after the repair, and B at 73. */
    write_file("shop.json", json("{'groups': {'Saws': ['Saw']}}"));
    write_file("more.json", json("{'copies': {'Saw 2': 'Saws'}}"));
    out = SUCCEEDS("what-if", "jobs.csv", "--shop", "shop.json", "--down", "Mill=50", "--replay",
                   "--jsr", "SPT", "--mar", "WQT", "--option", "more.json", "--format", "csv")
              ->out;
    HAS_TEXT(out, "today,53,64,62,");
    HAS_TEXT(out, "more,53,64,62,");
}

Test(earliest_starts, check_lists_them_and_counts_their_work_as_still_to_come) {
    write_file("jobs.csv", JOBS ",Customer\nA,1,Saw,2,7,,Ash\nB,1,Saw,3,,9,\nC,1,Saw,4,,,\n");
    const char *out = SUCCEEDS("check", "jobs.csv", "--format", "json")->out;
    HAS_TEXT(out, json("'waiting': 4, 'to_come': 5"));
    HAS_TEXT(out, json("{'job': 'A', 'operation': '1', 'available_at': '7', 'pinned_at': ''"));
    HAS_TEXT(out, json("'available_at': '', 'pinned_at': '9', 'pinned_on': 'Saw'}"));
    HAS_TEXT(out, json("'carried': ['Customer']"));
    REFUSES_ALL({"job,machine,duration,Earliest start\nA,Saw,1,2\nA,Mill,1,9\n", NULL,
                 "add --columns 'available_at=Earliest start'"});
}
