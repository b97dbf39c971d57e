#include "problem/scenario/arrivals.h"

#include "base/memory.h"

/* The early part of a history may lack it. */
static const js_part_link *link_to_assembly(const js_instance *history, size_t job) {
    const js_constraints *c = history->constraints;
    const js_part_link *link =
        c && c->jobs[job].first_as_part ? &c->links[c->jobs[job].first_as_part - 1] : NULL;
    return link && link->assembly < history->job_count ? link : NULL;
}

const char *js_obstacle_to_fit(const js_instance *history) {
    if (history->features & JS_HAS_WORK_IN_PROCESS) {
        return "--now leaves only a part of the history";
    }
    for (size_t job = 0; history->constraints && job < history->job_count; job++) {
        if (history->constraints->jobs[job].is_outside_only) {
            return "a job has only outside steps, which a scenario cannot hold";
        }
        size_t levels = 0;
        for (const js_part_link *link = link_to_assembly(history, job); link;
             link = link_to_assembly(history, link->assembly)) {
            if (link->next_of_part) {
                return "a part goes into several assemblies, which a scenario cannot hold";
            }
            if (++levels > JS_MOST_ASSEMBLY_LEVELS) {
                return "assemblies are nested more deeply than a scenario can hold";
            }
        }
    }
    return NULL;
}

bool js_arrivals_of(js_arrivals *arrivals, const js_instance *history, js_pool *pool,
                    js_error *error) {
    size_t count = history->job_count;
    *arrivals =
        (js_arrivals){history, *history, js_pool_array(pool, count, sizeof(uint32_t), error),
                      js_pool_array(pool, count, sizeof(double), error)};
    js_instance *view = &arrivals->view;
    uint32_t *arrival_of = js_pool_array(pool, count, sizeof *arrival_of, error); /* from 1 */
    view->jobs = js_pool_array(pool, count, sizeof *view->jobs, error);
    view->job_details = js_pool_array(pool, count, sizeof *view->job_details, error);
    view->job_count = 0;
    if (!arrivals->jobs || !arrivals->works || !arrival_of || !view->jobs || !view->job_details) {
        return false;
    }
    for (uint32_t job = 0; job < count; job++) {
        uint32_t top = job;
        while (link_to_assembly(history, top)) {
            top = link_to_assembly(history, top)->assembly;
        }
        if (arrival_of[top] == 0) {
            size_t next = view->job_count++;
            arrival_of[top] = (uint32_t)next + 1;
            arrivals->jobs[next] = top;
            view->jobs[next] = history->jobs[top];
            view->jobs[next].release = history->jobs[job].release;
            view->job_details[next] = history->job_details ? history->job_details[top]
                                                           : (js_job_detail){.cancelled = INFINITY};
        }
        arrivals->works[arrival_of[top] - 1] += js_job_work(history, job);
    }
    return true;
}
