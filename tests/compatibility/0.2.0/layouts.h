/* The layouts and constants of release 0.2.0, which the script holds today's headers to. A struct
 * that only the library makes, one at a time, may grow at its end, and so has no size here. */
#include <jitshop/jitshop.h>

#include <stddef.h>

#define SIZE(type, size) _Static_assert(sizeof(jitshop_##type) == (size), #type " has changed size")
#define AT(type, field, offset)                                                                    \
    _Static_assert(offsetof(jitshop_##type, field) == (offset), #type "." #field " has moved")
#define VALUE(name, value) _Static_assert(JITSHOP_##name == (value), #name " has changed")

#ifdef __LP64__
SIZE(error, 2052);
AT(error, kind, 0);
AT(error, message, 4);

SIZE(options, 24);
AT(options, engine, 0);
AT(options, threads, 8);
AT(options, seed, 16);

SIZE(exporting, 72);
AT(exporting, prefix, 0);
AT(exporting, target, 8);
AT(exporting, cpu, 16);
AT(exporting, linker, 24);
AT(exporting, overwrite, 32);

SIZE(candidate, 24);
AT(candidate, machine, 0);
AT(candidate, time, 8);
AT(candidate, setup, 16);

SIZE(operation, 16);
AT(operation, candidates, 0);
AT(operation, candidate_count, 8);

SIZE(event, 104);
AT(event, kind, 0);
AT(event, time, 8);
AT(event, job, 16);
AT(event, machine, 24);
AT(event, operation, 32);
AT(event, due, 40);
AT(event, weight, 48);
AT(event, age, 56);
AT(event, done, 64);
AT(event, operations, 72);
AT(event, operation_count, 80);
AT(event, weightless, 88);
AT(event, keep_queue, 89);
AT(event, urgent, 90);
AT(event, family, 96);

SIZE(candidate_details, 32);
AT(candidate_details, needs, 0);
AT(candidate_details, setup_needs, 8);
AT(candidate_details, family, 16);
AT(candidate_details, wait_after, 24);

SIZE(job_details, 32);
AT(job_details, candidates, 0);
AT(job_details, after, 8);
AT(job_details, after_count, 16);
AT(job_details, size, 24);

SIZE(decision, 32);
AT(decision, action, 0);
AT(decision, job, 8);
AT(decision, operation, 16);
AT(decision, machine, 24);

SIZE(job_status, 24);
AT(job_status, stage, 0);
AT(job_status, operation, 8);
AT(job_status, machine, 16);

SIZE(machine_status, 64);
AT(machine_status, name, 0);
AT(machine_status, down, 8);
AT(machine_status, running, 16);
AT(machine_status, advised, 24);
AT(machine_status, queued, 32);
AT(machine_status, work, 40);
AT(machine_status, closed, 48);
AT(machine_status, family, 56);

SIZE(score, 128);
AT(score, wt_mean, 0);
AT(score, t_max, 8);
AT(score, f_mean, 16);
AT(score, t_mean, 24);
AT(score, tardy_share, 32);
AT(score, f_max, 40);
AT(score, wf_mean, 48);
AT(score, makespan, 56);
AT(score, setup_total, 64);

SIZE(reading, 96);
AT(reading, shop, 0);
AT(reading, time_unit, 8);
AT(reading, date_order, 16);
AT(reading, start, 24);
AT(reading, columns, 32);
AT(reading, routings, 40);
AT(reading, names, 48);
AT(reading, now, 56);

SIZE(placement, 48);
AT(placement, job, 0);
AT(placement, operation, 8);
AT(placement, machine, 16);
AT(placement, start, 24);
AT(placement, end, 32);
AT(placement, setup_end, 40);

SIZE(holding, 32);
AT(holding, member, 0);
AT(holding, placement, 8);
AT(holding, from, 16);
AT(holding, to, 24);

SIZE(evaluation, 64);
AT(evaluation, replications, 0);
AT(evaluation, first_replication, 8);
AT(evaluation, on_progress, 16);
AT(evaluation, context, 24);

SIZE(load, 40);
AT(load, machine, 0);
AT(load, operations, 8);
AT(load, available, 16);
AT(load, processing, 24);
AT(load, setups, 32);

AT(fit, scenario, 0);
AT(fit, warnings, 8);
AT(fit, loads, 16);
AT(fit, machine_count, 24);

SIZE(completion, 32);
AT(completion, job, 0);
AT(completion, due, 8);
AT(completion, end, 16);
AT(completion, on_time_chance, 24);

AT(schedule, score, 0);
AT(schedule, placements, 128);
AT(schedule, labels, 136);
AT(schedule, operation_count, 144);
AT(schedule, holdings, 152);
AT(schedule, holding_count, 160);
AT(schedule, completions, 168);
AT(schedule, job_count, 176);

AT(plan_progress, share_done, 0);
AT(plan_progress, evaluations, 8);
AT(plan_progress, best, 16);

SIZE(planning, 120);
AT(planning, objective, 0);
AT(planning, seconds, 8);
AT(planning, evaluations, 16);
AT(planning, freeze, 24);
AT(planning, freeze_for, 32);
AT(planning, on_progress, 40);
AT(planning, context, 48);
AT(planning, time, 56);

AT(plan, schedule, 0);
AT(plan, policy_score, 8);
AT(plan, evaluations, 136);
AT(plan, frozen_count, 144);
AT(plan, warnings, 152);
AT(plan, replay_count, 160);
AT(plan, replayed_score, 168);
AT(plan, replayed_policy_score, 296);
AT(plan, policy_is_better, 424);
AT(plan, advice, 432);

AT(progress, generation, 0);
AT(progress, evaluations, 8);
AT(progress, front_size, 16);
AT(progress, share_done, 24);
AT(progress, seconds, 32);
AT(progress, best, 40);
#endif

VALUE(ERROR_INPUT, 1);
VALUE(ERROR_SYSTEM, 2);
VALUE(PUSH, 0);
VALUE(PULL, 1);
VALUE(JOB_RELEASED, 1);
VALUE(OPERATION_STARTED, 2);
VALUE(OPERATION_FINISHED, 3);
VALUE(MACHINE_DOWN, 4);
VALUE(MACHINE_UP, 5);
VALUE(JOB_CANCELLED, 6);
VALUE(TIME_PASSED, 7);
VALUE(LOT_TRANSFERRED, 8);
VALUE(ROUTE, 1);
VALUE(START, 2);
VALUE(PAUSE, 3);
VALUE(RESUME, 4);
VALUE(JOB_ABSENT, 0);
VALUE(JOB_WAITING, 1);
VALUE(JOB_QUEUED, 2);
VALUE(JOB_RUNNING, 3);
VALUE(JOB_MOVING, 4);
VALUE(SCHEDULE_CSV, 0);
VALUE(SCHEDULE_XLSX, 1);
VALUE(SCHEDULE_ORDERS, 2);
VALUE(SCHEDULE_SVG, 3);
VALUE(SCHEDULE_HTML, 4);
