/* A user's program for what release 0.2.0 added. Run it in an empty folder, with the path of
 * tests/data/stored as its argument. Expected values are worked out by hand, unless they are marked
 * as recorded. */
#include "../client.h"
#include "layouts.h"

static bool file_has(const char *path, const char *words) {
    static char text[1 << 16];
    FILE *file = fopen(path, "r");
    CHECK(file != NULL);
    size_t length = fread(text, 1, sizeof text, file);
    CHECK(fclose(file) == 0);
    return memmem(text, length, words, strlen(words)) != NULL;
}

static void check_routing_and_export(const jitshop_options *options) {
    jitshop_policy *pushing = jitshop_policy_named("SPT", "WQT", error);
    jitshop_policy *pulling = jitshop_policy_with_routing(pushing, JITSHOP_PULL, error);
    CHECK(pulling && jitshop_policy_routing(pulling) == JITSHOP_PULL);
    CHECK(jitshop_policy_routing(pushing) == JITSHOP_PUSH);
    CHECK(same(jitshop_policy_jsr(pulling), "-PT"));

    jitshop_exporting *exporting = GUARDED(jitshop_exporting, {.prefix = "own", .overwrite = true});
    write_file("own.c", "something else");
    CHECK(!jitshop_policy_export(pulling, "own.c", NULL, options, error));
    CHECK(jitshop_policy_export(pulling, "own.c", exporting, options, error));
    CHECK(file_has("own.h", "own_describe"));
    exporting->target = "aarch64";
    exporting->cpu = "cortex-a53";
    CHECK(jitshop_policy_export(pulling, "own.o", exporting, options, error) ==
          (options->engine != NULL));
    CHECK(!options->engine || file_has("own.o", "\177ELF"));
    jitshop_policy_destroy(pushing);
    jitshop_policy_destroy(pulling);
}

static void check_reading(const jitshop_options *options) {
    write_file("orders.csv", "job,product,due,colour\nA,Pin,50,red\nB,Pin,50,blue\n");
    write_file("routings.csv", "product,operation,machine,processing_time\n"
                               "Pin,OP10,Saw,4\nPin,OP20,saw,5\n");
    jitshop_reading *reading =
        GUARDED(jitshop_reading, {.routings = "routings.csv", .names = "exact"});
    jitshop_instance *instance = jitshop_instance_read_with("orders.csv", reading, error);
    CHECK(instance && strstr(jitshop_instance_notes(instance), "colour"));
    CHECK(isnan(jitshop_instance_date(instance, 0)));
    jitshop_policy *policy = jitshop_policy_named("SPT", "WQT", error);
    jitshop_schedule *schedule = jitshop_schedule_create(instance, policy, options, error);
    CHECK(schedule && schedule->score.makespan == 4 + 5 + 5); /* the saws are two machines */
    CHECK(schedule->operation_count == 4 && same(schedule->labels[3], "OP20"));
    jitshop_schedule_destroy(schedule);
    jitshop_instance_destroy(instance);

    write_file("open.csv", "job,due,machine,processing_time,started_at,quantity\nA,50,Saw,9,3,7\n");
    instance =
        jitshop_instance_read_with("open.csv", GUARDED(jitshop_reading, {.now = "5"}), error);
    CHECK(instance && strstr(jitshop_instance_warnings(instance), "quantity"));
    jitshop_score score;
    CHECK(jitshop_simulate(instance, policy, options, &score, NULL, error));
    CHECK(score.makespan == 3 + 9);
    jitshop_instance_destroy(instance);
    jitshop_policy_destroy(policy);
}

/* With its set-up, A takes 12 and B takes 22. B is late by 14 after A, and by 2 before it. */
static jitshop_instance *read_press(void) {
    write_file("press.json", "{\"time_unit\": \"minutes\", \"start\": \"2026-03-02 06:00\","
                             " \"groups\": {\"Presses\": [\"Press\"]},"
                             " \"resources\": {\"Operator\": [\"Early\"]}}");
    write_file("press.csv", "job,release,due,weight,machine,processing_time,setup_time,needs\n"
                            "A,0,40,1,Press,10,2,Operator\nB,0,20,3,Press,20,2,Operator\n");
    jitshop_instance *instance = jitshop_instance_read_with(
        "press.csv", GUARDED(jitshop_reading, {.shop = "press.json"}), error);
    CHECK(instance != NULL);
    return instance;
}

static bool is_held(const jitshop_holding *holding, size_t placement, double from, double to) {
    return same(holding->member, "Early") && holding->placement == placement &&
           holding->from == from && holding->to == to;
}

static bool renders(const jitshop_schedule *schedule, jitshop_schedule_form form,
                    const char *words) {
    size_t length = 0;
    char *bytes = jitshop_schedule_render(schedule, form, &length, error);
    bool found = bytes && bytes[length] == '\0' && memmem(bytes, length, words, strlen(words));
    free(bytes);
    return found;
}

static void check_schedule(const jitshop_options *options) {
    jitshop_instance *instance = read_press();
    CHECK(jitshop_instance_date(instance, 30) == (20514.0 * 24 + 6.5) * 3600);
    jitshop_policy *policy = jitshop_policy_named("SPT", "WQT", error);
    jitshop_schedule *schedule = jitshop_schedule_create(instance, policy, options, error);
    CHECK(schedule && schedule->score.wt_mean == 21 && schedule->score.setup_total == 4);
    CHECK(schedule->operation_count == 2 && !schedule->labels);
    CHECK(schedule->placements[1].start == 12 && schedule->placements[1].setup_end == 14);
    CHECK(schedule->holding_count == 2 && is_held(&schedule->holdings[1], 1, 12, 34));
    const jitshop_completion *last = &schedule->completions[1];
    CHECK(schedule->job_count == 2 && same(last->job, "B") && last->due == 20 && last->end == 34);
    CHECK(isnan(last->on_time_chance));

    CHECK(renders(schedule, JITSHOP_SCHEDULE_CSV, "B,1,Press,2026-03-02"));
    CHECK(renders(schedule, JITSHOP_SCHEDULE_XLSX, "xl/workbook.xml"));
    CHECK(renders(schedule, JITSHOP_SCHEDULE_ORDERS, "due"));
    CHECK(renders(schedule, JITSHOP_SCHEDULE_SVG, "<svg"));
    CHECK(renders(schedule, JITSHOP_SCHEDULE_HTML, "<html"));
    jitshop_schedule_destroy(schedule);

    size_t count = 0;
    jitshop_holding *holdings = jitshop_simulate_holdings(instance, policy, options, &count, error);
    CHECK(holdings && count == 2 && is_held(holdings, 0, 0, 12));
    free(holdings);
    jitshop_policy_destroy(policy);
    jitshop_instance_destroy(instance);
}

static bool stop_planning(const jitshop_plan_progress *progress, void *context) {
    *(jitshop_plan_progress *)context = *progress;
    return false;
}

static void check_planning(const jitshop_options *options) {
    jitshop_instance *instance = read_press();
    jitshop_policy *policy = jitshop_policy_named("SPT", "WQT", error);
    jitshop_planning *planning = GUARDED(jitshop_planning, {.evaluations = 200});
    jitshop_plan *plan = jitshop_plan_create(instance, policy, planning, options, error);
    CHECK(plan && plan->schedule->score.wt_mean == 3 && plan->policy_score.wt_mean == 21);
    CHECK(plan->evaluations > 0 && plan->frozen_count == 0 && same(plan->warnings, ""));
    CHECK(plan->replay_count == 0 && isnan(plan->replayed_score.wt_mean));
    CHECK(isnan(plan->replayed_policy_score.wt_mean));
    CHECK(!plan->policy_is_better && same(plan->advice, ""));
    jitshop_plan_destroy(plan);

    write_file("earlier.csv", "job,operation,machine,start\n"
                              "A,1,Press,2026-03-02 06:00\nB,1,Press,2026-03-02 06:12\n");
    planning->freeze = "earlier.csv";
    planning->freeze_for = "5 minutes";
    plan = jitshop_plan_create(instance, policy, planning, options, error);
    CHECK(plan && plan->frozen_count == 1 && plan->schedule->score.wt_mean == 21);
    jitshop_plan_destroy(plan);

    jitshop_plan_progress seen = {0};
    *planning = (jitshop_planning){
        .objective = "f_mean", .time = "1h", .on_progress = stop_planning, .context = &seen};
    plan = jitshop_plan_create(instance, policy, planning, options, error);
    CHECK(plan && seen.share_done < 1 && seen.best == (12 + 34) / 2.0);
    jitshop_plan_destroy(plan);
    *planning = (jitshop_planning){.seconds = -1};
    CHECK(!jitshop_plan_create(instance, NULL, planning, options, error));
    CHECK(failed_with(JITSHOP_ERROR_INPUT, "seconds"));
    jitshop_policy_destroy(policy);
    jitshop_instance_destroy(instance);
}

/* An order comes every 10, and takes 1 to set up and 4 to run. */
static void check_fit(const jitshop_options *options) {
    char table[1024] = "job,release,due,machine,processing_time,setup_time\n";
    for (int job = 0; job < 20; job++) {
        size_t used = strlen(table);
        snprintf(table + used, sizeof table - used, "J%d,%d,%d,Saw,4,1\n", job, 10 * job,
                 10 * job + 8);
    }
    write_file("history.csv", table);
    jitshop_instance *history = jitshop_instance_read("history.csv", error);
    jitshop_fit *fit = jitshop_fit_create(history, options, error);
    CHECK(fit && strstr(fit->scenario, "\"Saw\"") && fit->warnings && fit->machine_count == 1);
    CHECK(same(fit->loads->machine, "Saw") && fit->loads->operations == 20);
    CHECK(near(fit->loads->processing * fit->loads->available, 20 * 4));
    CHECK(near(fit->loads->setups * fit->loads->available, 20 * 1));
    jitshop_fit_destroy(fit);
    jitshop_instance_destroy(history);
}

static void note_share(double share_done, void *context) {
    *(double *)context = share_done;
}

/* The score is recorded, and is that of jitshop_evaluate in the client of 0.1.0. */
static void check_evaluator(const jitshop_options *options) {
    const char *settings[] = {"scenarios=10-m-U-2-70-2", "objectives=t_max", NULL};
    jitshop_config *config = jitshop_config_read(NULL, settings, error);
    CHECK(config && same(jitshop_config_warnings(config), ""));
    CHECK(same(jitshop_config_objective(config, 0), "t_max"));
    CHECK(!jitshop_config_objective(config, 1));
    jitshop_stop *stop = jitshop_stop_create(error);
    jitshop_evaluator *evaluator = jitshop_evaluator_create(config, options, stop, error);
    CHECK(stop && evaluator);

    jitshop_policy *policy = jitshop_policy_named("WSPT", "WQT", error);
    const jitshop_policy *policies[] = {policy};
    jitshop_score *score = GUARDED(jitshop_score, {0});
    double share = 0;
    jitshop_evaluation *evaluation = GUARDED(
        jitshop_evaluation, {.replications = 2, .on_progress = note_share, .context = &share});
    jitshop_stop_set(stop, true);
    CHECK(!jitshop_evaluator_run(evaluator, policies, 1, evaluation, score, error));
    jitshop_stop_set(stop, false);
    CHECK(jitshop_evaluator_run(evaluator, policies, 1, evaluation, score, error));
    CHECK(near(score->t_max, 1482.28146362305) && share == 1);
    evaluation->first_replication = 2;
    CHECK(jitshop_evaluator_run(evaluator, policies, 1, evaluation, score, error));
    CHECK(!near(score->t_max, 1482.28146362305));

    jitshop_policy_destroy(policy);
    jitshop_evaluator_destroy(evaluator);
    jitshop_stop_destroy(stop);
    jitshop_config_destroy(config);
}

/* It gives the front in stored/run-1. */
static void check_training(const jitshop_options *options) {
    jitshop_config *config = jitshop_config_read(stored("config-1.json"), NULL, error);
    jitshop_front *front = jitshop_config_train(config, options, NULL, NULL, NULL, error);
    CHECK(front && jitshop_front_size(front) == 3);
    CHECK(near(jitshop_front_score(front, 0).wt_mean, 44.17493113199868));
    jitshop_front_destroy(front);
    jitshop_config_destroy(config);
}

static bool answers(jitshop_dispatcher *dispatcher, const char *line, const char *words) {
    char *answer = jitshop_dispatcher_answer(dispatcher, line, error);
    bool found = answer && strstr(answer, words);
    free(answer);
    return found;
}

/* C is made of A, whose first lot goes on to the bench while the rest is on the saw. */
static void check_dispatcher(const jitshop_options *options) {
    write_file("cell.json", "{\"groups\": {\"Cell\": [\"Saw\", \"Bench\"]},"
                            " \"resources\": {\"Operator\": [\"Early\"]}}");
    jitshop_policy *first = jitshop_policy_parse("W", "-WQT", error);
    jitshop_policy *second = jitshop_policy_parse("-W", "-WQT", error);
    jitshop_dispatcher *dispatcher =
        jitshop_dispatcher_create_for_shop(first, "cell.json", 0, options, error);
    CHECK(dispatcher && jitshop_dispatcher_set_policy(dispatcher, second, options, error));
    jitshop_policy_destroy(first);

    const jitshop_candidate cut = {"Saw", 10, 0};
    const jitshop_operation route[] = {{&cut, 1}, {&(jitshop_candidate){"Bench", 10, 0}, 1}};
    jitshop_event *event = GUARDED(
        jitshop_event,
        {.kind = JITSHOP_JOB_RELEASED, .job = "A", .operations = route, .operation_count = 2});
    jitshop_job_details *details =
        GUARDED(jitshop_job_details,
                {GUARDED(jitshop_candidate_details, {.needs = "Operator", .family = "Red"}, {0}),
                 NULL, 0, 1});
    CHECK(TELL(.kind = JITSHOP_JOB_RELEASED, .job = "B", .weight = 5, .operations = route,
               .operation_count = 1));
    CHECK(jitshop_dispatcher_release(dispatcher, event, details, error));
    event->job = "C";
    *details = (jitshop_job_details){.after = (const char *[]){"A"}, .after_count = 1};
    CHECK(jitshop_dispatcher_release(dispatcher, event, details, error));

    const jitshop_decision *decisions = NULL;
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 3);
    CHECK(is_decision(&decisions[2], JITSHOP_START, "A", 1, "Saw"));
    CHECK(same(jitshop_dispatcher_resource(dispatcher, "Saw", 0), "Early"));
    CHECK(!jitshop_dispatcher_resource(dispatcher, "Saw", 1));
    CHECK(jitshop_dispatcher_job(dispatcher, "C").stage == JITSHOP_JOB_WAITING);

    CHECK(answers(dispatcher,
                  "{\"event\": \"started\", \"time\": 0, \"job\": \"A\", \"machine\": \"Saw\"}",
                  "true"));
    CHECK(answers(dispatcher, "{\"event\": \"status\"}", "\"Red\""));
    CHECK(TELL(.kind = JITSHOP_LOT_TRANSFERRED, .time = 3, .job = "A"));
    CHECK(jitshop_dispatcher_decide(dispatcher, &decisions) == 2);
    CHECK(is_decision(&decisions[1], JITSHOP_START, "A", 2, "Bench"));
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(second);
}

int main(int argc, char **argv) {
    return run_on_each_engine(
        argc, argv,
        (check_fn *[]){check_routing_and_export, check_reading, check_schedule, check_planning,
                       check_fit, check_evaluator, check_training, check_dispatcher, NULL});
}
