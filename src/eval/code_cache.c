#include "eval/code_cache.h"

#include "base/interner.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "eval/column_rule.h"
#include "rule/interpret.h"

#include <math.h>

/* Large enough to spread a batch's fixed cost, small enough to keep all threads busy. */
enum { MIN_BATCH = 16, MAX_BATCH = 64 };

/* Optimising a rule costs about 1.5 ms more, and saves about 3 ns an operation. A rule that has
 * lasted that many operations is likely to last as many again. */
#define OPTIMISING_PAYS_AFTER 5e5

/* Vector code costs about 3 ms more, and saves about 0.1 ns for each step of each row, beyond the
 * few rows an operation that short queues account for. */
#define VECTORS_PAY_AFTER 3e7
#define ROWS_OF_SHORT_QUEUES 3

typedef struct {
    js_jit_batch *batch;
    size_t users;
} shared_batch;

typedef struct {
    uint64_t id;
    js_program program;
    js_chooser chooser;
    double operations; /* simulated with it so far, the coming evaluation included */
    size_t period;     /* of its last loading */
    js_bytecode *bytecode;
    shared_batch *native;
    js_jit_level level;
    js_column_rule *in_columns; /* for sequencing */
} entry;

/* entries[i] belongs to the i-th program in `programs`. */
typedef struct {
    js_interner programs;
    entry *entries;
    size_t capacity;
} rule_table;

struct js_code_cache {
    js_engine engine;
    size_t threads;
    size_t flexibility;
    size_t kinds;
    js_jit **compilers; /* one for each thread, made on first use */
    js_column_compiler column_compiler;
    rule_table tables[JS_RULE_KIND_COUNT];
    uint64_t last_id;
    size_t period;
    bool keeps_recent; /* or else each loading is a period, and only its rules are kept */
    js_code_counts counts;
    double operations; /* these two are of the recent runs */
    double rows;
    js_stop stop;
};

js_code_cache *js_code_cache_create(js_engine engine, size_t threads, size_t flexibility,
                                    js_error *error) {
    js_code_cache *cache = js_array(1, sizeof *cache);
    js_jit **compilers = (js_jit **)js_array(threads, sizeof(js_jit *));
    if (!cache || !compilers) {
        free(cache);
        free((void *)compilers);
        js_out_of_memory(error);
        return NULL;
    }
    *cache = (js_code_cache){.engine = engine,
                             .threads = threads,
                             .flexibility = flexibility,
                             .kinds = flexibility > 1 ? JS_RULE_KIND_COUNT : 1,
                             .compilers = compilers,
                             .column_compiler = {engine, .lock = PTHREAD_MUTEX_INITIALIZER}};
    return cache;
}

void js_code_cache_set_stop(js_code_cache *cache, js_stop stop) {
    cache->stop = stop;
}

static void release_native_code(js_code_cache *cache, entry *rule) {
    if (rule->native && --rule->native->users == 0) {
        cache->engine->destroy_batch(rule->native->batch);
        free(rule->native);
        cache->counts.batches_held--;
    }
    rule->native = NULL;
}

static void destroy_table(js_code_cache *cache, rule_table *table) {
    for (size_t i = 0; i < table->programs.count; i++) {
        release_native_code(cache, &table->entries[i]);
        js_bytecode_destroy(table->entries[i].bytecode);
        js_column_rule_destroy(table->entries[i].in_columns);
        js_program_destroy(&table->entries[i].program);
    }
    js_interner_destroy(&table->programs);
    free(table->entries);
    *table = (rule_table){0};
}

void js_code_cache_destroy(js_code_cache *cache) {
    if (!cache) {
        return;
    }
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        destroy_table(cache, &cache->tables[kind]);
    }
    for (size_t i = 0; cache->engine && i < cache->threads; i++) {
        cache->engine->destroy(cache->compilers[i]);
    }
    if (cache->engine) {
        cache->engine->destroy(cache->column_compiler.jit);
    }
    pthread_mutex_destroy(&cache->column_compiler.lock);
    free((void *)cache->compilers);
    free(cache);
}

/* One rule of one policy, on its way to an entry. Rules are listed kind by kind. */
typedef struct {
    js_program program;
    entry *found;
} request;

typedef struct {
    const js_policy *policies;
    size_t count;
    size_t flexibility;
    request *requests;
    const js_stop *stop;
} lowering_job;

static bool lower_one(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    const lowering_job *job = context;
    const js_policy *policy = &job->policies[item % job->count];
    /* Idle machines can have work when they pull, and then only the shop state can tell WINQ. */
    size_t flexibility = policy->routing == JS_PULL ? SIZE_MAX : job->flexibility;
    return js_check_now_and_then(job->stop, item, error) &&
           js_program_create(&job->requests[item].program, &policy->rules[item / job->count],
                             flexibility, error);
}

void js_code_cache_keep_recent(js_code_cache *cache, size_t period) {
    cache->period = period;
    cache->keeps_recent = true;
}

void js_code_cache_note_run(js_code_cache *cache, size_t operations, size_t rows) {
    const double fading = 0.99; /* the first, random policies leave the longest queues */
    cache->operations = fading * cache->operations + (double)operations;
    cache->rows = fading * cache->rows + (double)rows;
}

static bool intern_program(rule_table *table, const js_program *program, size_t *number) {
    return js_intern(&table->programs, program->steps, program->length * sizeof(js_step), number);
}

static bool is_stale(const js_code_cache *cache, const entry *rule) {
    return rule->period + cache->keeps_recent < cache->period;
}

/* An interner cannot forget, so the others move to a new table. */
static bool drop_stale_rules(js_code_cache *cache, rule_table *old) {
    size_t kept = 0;
    for (size_t i = 0; i < old->programs.count; i++) {
        kept += !is_stale(cache, &old->entries[i]);
    }
    if (kept == old->programs.count) {
        return true;
    }
    rule_table table = {.entries = js_array(kept, sizeof(entry)), .capacity = kept};
    bool ok = table.entries != NULL;
    for (size_t i = 0, number = 0; ok && i < old->programs.count; i++) {
        entry *rule = &old->entries[i];
        if (is_stale(cache, rule)) {
            continue;
        }
        ok = intern_program(&table, &rule->program, &number);
        if (ok) {
            table.entries[number] = *rule;
            *rule = (entry){0};
        }
    }
    destroy_table(cache, old);
    *old = table;
    return ok;
}

/* Gives each request its entry, which takes over the program if it is new. */
static bool renew_table(js_code_cache *cache, rule_table *table, request *requests, size_t count,
                        js_error *error) {
    for (const request *r = requests; r < requests + count; r++) {
        size_t number = js_interner_find(&table->programs, r->program.steps,
                                         r->program.length * sizeof(js_step));
        if (number != JS_NOT_FOUND) {
            table->entries[number].period = cache->period;
        }
    }
    if (!drop_stale_rules(cache, table) ||
        !JS_RESERVE(table->entries, table->capacity, table->programs.count + count)) {
        return js_out_of_memory(error);
    }
    for (request *r = requests; r < requests + count; r++) {
        size_t known = table->programs.count;
        size_t number = 0;
        if (!intern_program(table, &r->program, &number)) {
            return js_out_of_memory(error);
        }
        r->found = &table->entries[number];
        if (number == known) {
            *r->found =
                (entry){.id = ++cache->last_id, .program = r->program, .period = cache->period};
            r->program = (js_program){0};
        }
    }
    return true;
}

typedef struct {
    js_code_cache *cache;
    entry **rules;
    size_t count;
    size_t batches;
    js_jit_level level;
    atomic_size_t batches_done, rules_done;
} compile_job;

static bool compile_batch(void *context, size_t item, size_t worker, js_error *error) {
    compile_job *job = context;
    if (!js_check_not_stopped(&job->cache->stop, error)) {
        return false;
    }
    js_jit **compiler = &job->cache->compilers[worker];
    if (!*compiler) {
        *compiler = job->cache->engine->create(error);
    }
    if (!*compiler) {
        return false;
    }
    size_t first = item * job->count / job->batches;
    size_t count = (item + 1) * job->count / job->batches - first;
    const js_program *programs[MAX_BATCH];
    js_chooser choosers[MAX_BATCH];
    for (size_t i = 0; i < count; i++) {
        programs[i] = &job->rules[first + i]->program;
    }
    shared_batch *shared = malloc(sizeof *shared);
    if (!shared) {
        return js_out_of_memory(error);
    }
    *shared = (shared_batch){
        job->cache->engine->compile(*compiler, programs, count, job->level, choosers, error),
        count};
    if (!shared->batch || count == 0) {
        free(shared);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        entry *rule = job->rules[first + i];
        rule->native = shared;
        rule->chooser = choosers[i];
        rule->level = job->level;
    }
    job->batches_done++;
    job->rules_done += count;
    return true;
}

static size_t batches_for(size_t rules, size_t threads) {
    size_t fewest = (rules + MAX_BATCH - 1) / MAX_BATCH;
    size_t evenly_spread = (fewest + threads - 1) / threads * threads;
    return js_max_size(fewest, js_min_size(evenly_spread, rules / MIN_BATCH));
}

/* A rule never goes down a level. Until queues have been seen, it is taken that few are long. */
static js_jit_level level_for(const js_code_cache *cache, const entry *rule) {
    double long_rows = fmax(cache->rows / (cache->operations + 1) - ROWS_OF_SHORT_QUEUES, 0.25);
    if (rule->level == JS_JIT_VECTOR ||
        (rule->program.kind == JS_JSR &&
         rule->operations * long_rows * (double)rule->program.length >= VECTORS_PAY_AFTER)) {
        return JS_JIT_VECTOR;
    }
    return rule->operations >= OPTIMISING_PAYS_AFTER ? JS_JIT_OPTIMISED : JS_JIT_QUICK;
}

/* Compiles the rules that belong at this level and are not there yet. */
static bool compile_level(js_code_cache *cache, js_jit_level level, js_error *error) {
    compile_job job = {.cache = cache, .level = level};
    job.rules = (entry **)js_array(js_code_cache_counts(cache).rules_held, sizeof(entry *));
    if (!job.rules) {
        return js_out_of_memory(error);
    }
    for (size_t kind = 0; kind < cache->kinds; kind++) {
        for (size_t i = 0; i < cache->tables[kind].programs.count; i++) {
            entry *rule = &cache->tables[kind].entries[i];
            if (level_for(cache, rule) == level && (!rule->native || rule->level != level)) {
                release_native_code(cache, rule);
                job.rules[job.count++] = rule;
            }
        }
    }
    job.batches = batches_for(job.count, cache->threads);
    bool ok = js_parallel_for(cache->threads, job.batches, compile_batch, &job, error);
    cache->counts.batches_held += job.batches_done;
    cache->counts.rules_compiled += job.rules_done;
    cache->counts.rules_optimised += level != JS_JIT_QUICK ? job.rules_done : 0;
    free((void *)job.rules);
    return ok;
}

static bool interpret(entry *rule, js_error *error) {
    rule->bytecode = rule->bytecode ? rule->bytecode : js_bytecode_create(&rule->program, error);
    if (rule->bytecode) {
        rule->chooser = js_bytecode_chooser(rule->bytecode);
    }
    return rule->bytecode != NULL;
}

static bool add_column_code(js_code_cache *cache, entry *rule, js_error *error) {
    if (!rule->in_columns) {
        rule->in_columns = js_column_rule_create(&rule->program, &cache->column_compiler, error);
    }
    if (rule->in_columns) {
        rule->chooser.in_columns = js_column_rule_load(rule->in_columns, rule->operations);
    }
    return rule->in_columns != NULL;
}

static bool make_code(js_code_cache *cache, request *requests, size_t count, js_error *error) {
    bool interprets = cache->engine == JS_ENGINE_INTERP;
    bool ok = interprets || (compile_level(cache, JS_JIT_VECTOR, error) &&
                             compile_level(cache, JS_JIT_OPTIMISED, error) &&
                             compile_level(cache, JS_JIT_QUICK, error));
    for (size_t i = 0; ok && i < count; i++) {
        entry *rule = requests[i].found;
        ok = js_check_now_and_then(&cache->stop, i, error) &&
             (!interprets || interpret(rule, error)) &&
             (rule->program.kind != JS_JSR || add_column_code(cache, rule, error));
    }
    return ok;
}

bool js_code_cache_load(js_code_cache *cache, const js_policy *policies, size_t count,
                        double operations, js_policy_code *codes, js_error *error) {
    size_t total = count * cache->kinds;
    request *requests = js_array(total, sizeof *requests);
    if (!requests) {
        return js_out_of_memory(error);
    }
    cache->period += !cache->keeps_recent;
    js_column_compiler_begin_loading(&cache->column_compiler);
    lowering_job job = {policies, count, cache->flexibility, requests, &cache->stop};
    bool ok = js_parallel_for(cache->threads, total, lower_one, &job, error);
    for (size_t kind = 0; ok && kind < cache->kinds; kind++) {
        ok = renew_table(cache, &cache->tables[kind], requests + kind * count, count, error);
    }
    for (size_t i = 0; ok && i < total; i++) {
        requests[i].found->operations += operations;
    }
    /* Exports bring their own, and so run where the JIT may not. */
    bool needs_code = false;
    for (size_t i = 0; i < count; i++) {
        needs_code = needs_code || !policies[i].ready;
    }
    ok = ok && (!needs_code || make_code(cache, requests, total, error));
    for (size_t i = 0; ok && i < count; i++) {
        codes[i] = (js_policy_code){.routing = policies[i].routing,
                                    .passes_over = js_policy_passes_over(&policies[i])};
        for (size_t kind = 0; kind < cache->kinds; kind++) {
            /* Ready code gets ids of its own, so that it never takes its formula's scores. */
            const js_chooser *ready = policies[i].ready;
            const entry *found = requests[kind * count + i].found;
            codes[i].ids[kind] = ready ? ++cache->last_id : found->id;
            codes[i].choosers[kind] = ready ? ready[kind] : found->chooser;
        }
    }
    for (size_t i = 0; i < total; i++) {
        js_program_destroy(&requests[i].program);
    }
    free(requests);
    return ok;
}

js_code_counts js_code_cache_counts(const js_code_cache *cache) {
    js_code_counts counts = cache->counts;
    counts.rules_held = cache->tables[JS_JSR].programs.count + cache->tables[JS_MAR].programs.count;
    counts.seconds_in_runs = cache->column_compiler.seconds;
    return counts;
}
