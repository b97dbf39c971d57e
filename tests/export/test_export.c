/* Exports against plain recursion over the tree, and against the engines' schedules. */
#include "base/file.h"
#include "base/process.h"
#include "rule/interface.h"
#include "support/formulas.h"
#include "support/program.h"

#include <dlfcn.h>
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

TestSuite(export, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static const char front[] = PROJECT_DIR "/examples/front.json";
static const char ties[] = PROJECT_DIR "/tests/data/schedules/flex-ties.csv";
static const char reals[] = PROJECT_DIR "/tests/data/schedules/flex-real.csv";

static const struct jitshop_export *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    REQUIRE(library, "%s", dlerror());
    typedef const struct jitshop_export *describe_fn(void);
    describe_fn *describe = (describe_fn *)dlsym(library, "jitshop_export_describe");
    REQUIRE(describe, "%s", dlerror());
    return describe();
}

/* With every licence that a compiler takes by default, fused multiply-add included. */
static void build_c(const char *compiler, const char *source, const char *library) {
    run_tool(WORDS(compiler, "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O3",
                   "-march=native", "-ffp-contract=fast", "-shared", "-fPIC", source, "-o", library,
                   "-lm"));
}

static const char *find_clang(void) {
    static const char *const names[] = {"clang-19", "clang"};
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        if (js_process_run(WORDS(names[i], "--version"), NULL) == JS_PROCESS_SUCCEEDED) {
            return names[i];
        }
    }
    return NULL;
}

/* Interface version 4, which no later release may reorder. Older ones have the first of each. */
static const char *const fields[JS_RULE_KIND_COUNT][32] = {
    {"PT",  "OL",  "RPT",  "TIS", "TIQ", "TDD",    "SLACK", "TOD", "W",    "NPT", "WINQ",
     "APT", "RND", "ST",   "AST", "NTT", "OSLACK", "OTDD",  "XPT", "TOFF", "NOC", "FWQ",
     "LWQ", "BF",  "WAIT", "RS",  "NOP", "SW",     "NIQ",   "QPT", "XWINQ"},
    {"WQT",     "WQS", "WQD", "WPT", "WTW", "WD",   "WRL",    "WTN",  "WU",
     "WRD",     "WST", "WTT", "WAT", "JW",  "JRPT", "JSLACK", "WFT",  "WOFF",
     "JOSLACK", "WBF", "WLR", "WIQ", "MWT", "JNPT", "JNOR",   "JTIS", "WDN"}};

/* A rule's functions, and the name of each double that they take. */
typedef struct {
    js_exported_functions functions;
    size_t length;
    char names[JS_SLOT_COUNT][32];
} callee;

static callee callee_of(const struct jitshop_export *exported, js_rule_kind kind) {
    callee c = {exported->rules[kind], 32, {"order"}};
    if (exported->interface_version < 5) {
        for (size_t i = 0; fields[kind][i]; i++) {
            snprintf(c.names[1 + i], sizeof *c.names, "%s", fields[kind][i]);
        }
        return c;
    }
    cr_assert(!c.functions.priority && !c.functions.best);
    const js_exported_rows *rows = &((const js_export_with_rows *)exported)->rows[kind];
    c = (callee){.functions = rows->functions};
    for (const char *at = rows->names; *at; at += *at == ',') {
        size_t length = strcspn(at, ",");
        memcpy(c.names[c.length++], at, length);
        at += length;
    }
    cr_assert(c.length == rows->length && strcmp(c.names[0], "order") == 0);
    return c;
}

/* Fills the row, and returns its priority. */
static double draw_row(double *row, const callee *c, const js_rule *rule, js_random *random,
                       bool wild) {
    static const double usual[] = {0, 1, 2, 0.1, -3, INFINITY, -INFINITY, NAN, 1e308, 5e-324};
    named_value terminals[JS_SLOT_COUNT + JS_TERMINAL_COUNT] = {0};
    for (size_t i = 1; i < c->length; i++) {
        size_t pick = js_random_below(random, wild ? 12 : 8);
        row[i] = pick < (wild ? JS_COUNT(usual) : 5) ? usual[pick] : 9 * js_random_unit(random);
        terminals[i - 1] = (named_value){c->names[i], row[i]};
    }
    /* One that the row lacks, as in PT^0, must make no difference. The first of a name counts. */
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        terminals[c->length - 1 + i] = (named_value){js_terminals[i].name, NAN};
    }
    row[0] = (double)js_random_below(random, 6);
    return literal_priority(rule, terminals);
}

static void check_rule(const struct jitshop_export *exported, const js_rule *rule,
                       js_random *random) {
    enum { MOST_ROWS = 9 };
    callee c = callee_of(exported, rule->kind);
    for (size_t round = 0; round < 200; round++) {
        double rows[MOST_ROWS * JS_SLOT_COUNT] = {0};
        size_t count = js_random_below(random, MOST_ROWS + 1);
        size_t expected = 0;
        double best = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            double *row = rows + i * c.length;
            double priority = draw_row(row, &c, rule, random, round % 2);
            double given = c.functions.priority(row);
            REQUIRE(fmax(given, -INFINITY) == priority, "%s: %a, not %a", formula_of(rule), given,
                    priority);
            if (priority > best || (priority == best && row[0] < rows[expected * c.length])) {
                expected = i;
                best = priority;
            }
        }
        REQUIRE(c.functions.best(rows, count) == expected, "%s", formula_of(rule));
    }
}

/* Exports as C for a compiler, or as a shared object without one. */
static void export_as(const char *compiler, const char *library, const char *jsr, const char *mar,
                      bool names_rows) {
    /* With "=", since a formula may start with two minus signs. */
    js_text flags[JS_RULE_KIND_COUNT] = {0};
    js_text_printf(&flags[JS_JSR], "--jsr-formula=%s", jsr);
    js_text_printf(&flags[JS_MAR], "--mar-formula=%s", mar);
    SUCCEEDS("export", flags[JS_JSR].data, flags[JS_MAR].data, "--out", compiler ? "p.c" : library,
             names_rows ? "--interface=5" : NULL);
    js_text_destroy(&flags[JS_JSR]);
    js_text_destroy(&flags[JS_MAR]);
    if (compiler) {
        build_c(compiler, "p.c", library);
    }
}

static void check_random_rules(const char *compiler) {
    js_random random = {compiler ? (uint64_t)compiler[0] : 0};
    for (size_t i = 0; i < 24; i++) {
        js_policy policy = {.rules = {random_rule(&random, JS_JSR, 6, true),
                                      random_rule(&random, JS_MAR, 6, false)}};
        char library[32];
        snprintf(library, sizeof library, "./p%zu.so", i);
        char *jsr = strdup(formula_of(&policy.rules[JS_JSR]));
        export_as(compiler, library, jsr, formula_of(&policy.rules[JS_MAR]), i >= 16);
        cr_assert(i < 16 || load(library)->interface_version == 5);
        check_rule(load(library), &policy.rules[JS_JSR], &random);
        check_rule(load(library), &policy.rules[JS_MAR], &random);
        free(jsr);
        js_policy_destroy(&policy);
    }
}

/* Between them they read every terminal, tie often, and have sums that could fuse. */
static const char *const policies[][2] = {
    {"W / PT * exp(-max(TOD - PT, 0) / (2 * APT)) + 0.1 * RND", "-(WQT * 0.1 + WPT * 0.3)"},
    {"TIS * 0.1 - (2 * PT + WINQ + NPT) - min(SLACK, 0) + TIQ / OL", "WD - WQD * WRL - WTW / WTN"},
    {"W", "-WQS"},
    {"ifpos(TDD, -RPT, sqrt(TDD))", "-abs(WU) - WRD"},
};

static void check_schedules(const char *compiler) {
    /* Everything is released at once, so queues are longer than one call's rows. */
    js_text crowd = {0};
    js_text_add(&crowd, "job,release,due,weight,operation,machine,processing_time\n");
    for (size_t job = 0; job < 150; job++) {
        js_text_printf(&crowd, "%zu,0,%zu,%zu,1,M,%zu\n", job, job * 37 % 500, 1 + job % 3,
                       1 + job * 7 % 11);
    }
    const char *const instances[] = {ties, reals, write_file("crowd.csv", crowd.data)};
    js_text_destroy(&crowd);
    for (size_t k = 0; k < 2 * JS_COUNT(policies); k++) {
        size_t p = k / 2;
        export_as(compiler, "p.so", policies[p][0], policies[p][1], k % 2);
        for (size_t i = 0; i < JS_COUNT(instances); i++) {
            SUCCEEDS("simulate", instances[i], "--policy", "p.so", "--schedule", "exported.csv");
            SUCCEEDS("simulate", instances[i], "--jsr-formula", policies[p][0], "--mar-formula",
                     policies[p][1], "--engine", p % 2 ? "jit" : "interp", "--schedule", "own.csv");
            REQUIRE(same_content("exported.csv", "own.csv"), "policy %zu on %s", p, instances[i]);
        }
    }
}

Test(export, a_shared_object_gives_the_formulas_priorities_and_the_engines_schedules) {
    check_random_rules(NULL);
    check_schedules(NULL);
}

Test(export, so_does_c_built_with_gcc) {
    check_random_rules("gcc");
    check_schedules("gcc");
}

Test(export, so_does_c_built_with_clang) {
    const char *clang = find_clang();
    if (!clang) {
        cr_skip_test("clang is not installed");
    }
    check_random_rules(clang);
    check_schedules(clang);
}

Test(export, evaluate_gives_an_exported_policy_its_fronts_scores) {
    SUCCEEDS("export", front, "--out", "p.so", "--cpu", "native");
    run_program("exported.csv",
                WORDS("evaluate", "--policy", "p.so", "--replications", "2", "--format", "csv"));
    run_program("own.csv",
                WORDS("evaluate", "--policy", front, "--replications", "2", "--format", "csv"));
    expect_in_file("own.csv", "id,wt_mean,t_max,f_mean,nodes\np");
    cr_assert(same_content("exported.csv", "own.csv"));
}

/* The file's code is made to differ from the formula that it names. */
Test(export, it_is_the_files_own_code_that_decides) {
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--out", "p.c");
    run_tool(WORDS("sed", "-i", "s/= row->PT/= -row->PT/", "p.c"));
    build_c("gcc", "p.c", "p.so");
    SUCCEEDS("simulate", reals, "--policy", "p.so", "--schedule", "exported.csv");
    SUCCEEDS("simulate", reals, "--jsr", "LPT", "--mar", "WQT", "--schedule", "longest.csv");
    cr_assert(same_content("exported.csv", "longest.csv"));
}

Test(export, describes_itself_and_keeps_names_as_text) {
    write_file("f.json",
               "{\"trained_on\": \"week \\\"1\\\".csv\", \"policies\": [{\"id\": "
               "\"*/\\\"?\?/\\n%s\\\\ \xC3\xA9$(touch x)\", \"jsr\": \"W/PT\", \"mar\": "
               "\"1\", \"objectives\": {\"wt_mean\": 1.5, \"t_max\": 2, \"f_mean\": 3}}]}");
    SUCCEEDS("export", "f.json", "--out=-a $(touch x);'.so");
    SUCCEEDS("export", "f.json", "--out", "p.c");
    build_c("gcc", "p.c", "p.so");
    cr_assert(js_file_exists("-a $(touch x);'.h") && !js_file_exists("x"));
    const char *const paths[] = {"./-a $(touch x);'.so", "./p.so"};
    const char *const about[] = {
        "*/\"?\?/\n%s\\ \xC3\xA9$(touch x)", "W / PT",        "1", "PT,W", "",
        "wt_mean=1.5,t_max=2,f_mean=3",      "week \"1\".csv"};
    for (size_t i = 0; i < JS_COUNT(paths); i++) {
        const struct jitshop_export *exported = load(paths[i]);
        cr_assert(exported->interface_version == 1);
        for (size_t k = 0; k < JS_COUNT(about); k++) {
            REQUIRE(strcmp(exported->about[1 + k], about[k]) == 0, "%s", exported->about[1 + k]);
        }
    }
}

Test(export, the_longest_formula_is_still_portable_c) {
    js_text sum = {0};
    for (size_t i = 0; i < 900; i++) {
        js_text_add(&sum, i > 0 ? " + SLACK" : "PT");
    }
    export_as("gcc", "./p.so", sum.data, "1", false);
    cr_assert_str_eq(load("./p.so")->about[JS_ABOUT_JSR], sum.data);
    js_text_destroy(&sum);
}

Test(export, prefixes_let_objects_and_c_files_share_a_program) {
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--prefix", "fast", "--out", "fast.o");
    SUCCEEDS("export", "--jsr", "LPT", "--mar", "WQT", "--prefix", "slow", "--out", "slow.c");
    SUCCEEDS("export", "--jsr", "LW", "--mar", "WQT", "--prefix", "best", "--out", "best.o");
    write_file("main.c",
               "#include \"fast.h\"\n#include \"slow.h\"\n#include \"best.h\"\n"
               "int main(void) {\n"
               "    jitshop_operation_terminals q[] = {{.PT = 5, .W = 9}, {.PT = 1}, {.PT = 7}};\n"
               "    return !(fast_best_operation(q, 3) == 1 && slow_best_operation(q, 3) == 2 &&\n"
               "             best_describe()->best_operation(q, 3) == 0 && sizeof q == 3 * 256);\n"
               "}\n");
    run_tool(
        WORDS("gcc", "-Wall", "-Werror", "main.c", "fast.o", "slow.c", "best.o", "-o", "main"));
    run_tool(WORDS("./main"));
    REJECTS("the prefix must be a letter", "export", front, "--prefix", "a(){}", "--out", "p.c");
    REJECTS("the library's", "export", front, "--prefix", "jitshop_x", "--out", "p.c");
}

Test(export, shows_its_code_and_keeps_to_the_baseline_cpu) {
    HAS_TEXT(SUCCEEDS("export", "--jsr", "WSPT", "--mar", "WQT", "--emit", "ir")->out,
             "fdiv double");
    const char *code = SUCCEEDS("export", front, "--emit", "asm", "--target", "x86_64")->out;
    HAS_TEXT(code, "\tmovsd");
    cr_assert(!strstr(code, "\tv"), "an AVX instruction");
    HAS_TEXT(
        SUCCEEDS("export", front, "--emit", "asm", "--target", "x86_64", "--cpu", "x86-64-v3")->out,
        "\tvmovsd");
    SUCCEEDS("export", front, "--target", "aarch64", "--out", "arm.o");
    char *object = read_file("arm.o");
    cr_assert((unsigned char)object[18] == 183, "the ELF header's machine");
    free(object);
    REJECTS("not one of native", "export", front, "--cpu", "pentium9", "--out", "p.so");
    REJECTS("x86_64 or aarch64", "export", front, "--target", "z80", "--out", "p.o");
    REJECTS("must end in .so, .o or .c", "export", front, "--out", "p.dll");
    REJECTS("needs --out", "export", front);
}

Test(export, says_when_there_is_no_linker_and_leaves_nothing) {
    setenv("PATH", "/nowhere", 1);
    const outcome *run = run_program(NULL, WORDS("export", front, "--out", "p.so"));
    cr_assert(run->status == 1 && !js_file_exists("p.so") && !js_file_exists("p.h"));
    HAS_TEXT(run->err, "no linker found");
    REJECTS("cannot run the linker 'gold'", "export", front, "--out", "p.so", "--linker", "gold");
    SUCCEEDS("export", front, "--out", "p.o");
}

Test(export, replaces_only_its_own_files) {
    write_file("p.h", "mine");
    REJECTS("p.h is there already", "export", front, "--out", "p.so");
    expect_in_file("p.h", "mine");
    cr_assert(!js_file_exists("p.so"));
    SUCCEEDS("export", front, "--out", "p.so", "--overwrite");
    SUCCEEDS("export", front, "--out", "p.so");
    REJECTS("the policy's own file", "export", "p.so", "--out", "p.so", "--overwrite");
}

Test(export, other_files_are_refused_as_policies) {
    SUCCEEDS("export", front, "--out", "p.o");
    SUCCEEDS("export", front, "--out", "p.c");
    SUCCEEDS("export", front, "--out", "p.so");
    REJECTS("no shared object", "simulate", ties, "--policy", "p.o");
    REJECTS("build exported C first", "simulate", ties, "--policy", "p.c");
    REJECTS("holds one policy", "simulate", ties, "--policy", "p.so:t_max");
    cr_assert(truncate("p.so", 5000) == 0);
    REJECTS("cut short", "simulate", ties, "--policy", "p.so");
    build_c("gcc", write_file("other.c", "int other;\n"), "other.so");
    REJECTS("no exported policy", "simulate", ties, "--policy", "other.so");
    run_tool(WORDS("sed", "-i", "s/^    1, text0/    9, text0/", "p.c"));
    build_c("gcc", "p.c", "later.so");
    REJECTS("interface version 9", "simulate", ties, "--policy", "later.so");
}

#define ALL_TRAPS (FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW)

/* 1 / 0 is 1 here. The second row overflows, and gives infinity less infinity. */
Test(export, a_host_may_have_traps_on_and_round_upwards) {
    const char *const compilers[] = {NULL, "gcc", find_clang()};
    for (size_t i = 0; i < JS_COUNT(compilers); i++) {
        js_path library = js_path_format("./p%zu.so", i);
        export_as(compilers[i], library.text, "PT / TIQ + (exp(W) - exp(OL))", "-WQT", false);
        const struct jitshop_export *exported = load(library.text);
        double rows[][32] = {{[1] = 5}, {[2] = 999, [9] = 999}, {[1] = 1, [5] = 3}};
        fesetround(FE_UPWARD);
        feclearexcept(FE_ALL_EXCEPT);
        int traps = feenableexcept(ALL_TRAPS) < 0 ? 0 : ALL_TRAPS;
        double first = exported->rules[JS_JSR].priority(&rows[0]);
        double third = exported->rules[JS_JSR].priority(&rows[2]);
        size_t best = exported->rules[JS_JSR].best(rows + 1, 2);
        bool is_as_before =
            fegetexcept() == traps && fegetround() == FE_UPWARD && !fetestexcept(ALL_TRAPS);
        fesetenv(FE_DFL_ENV);
        cr_expect(first == 1 && third == 0x1.5555555555555p-2 && best == 1 && is_as_before, "%zu",
                  i);
    }
}

/* Reordered, 1e17 + 1 - 1e17 would be 1, and 5 times a rounded third is not 5 / 3. */
Test(export, the_c_withstands_unsafe_flags_or_refuses_them) {
    SUCCEEDS("export", "--jsr-formula", "W + PT - W + OL / 3", "--mar", "WQT", "--out", "p.c");
    const char *const compilers[] = {"gcc", find_clang() ? find_clang() : "gcc"};
    for (size_t i = 0; i < JS_COUNT(compilers); i++) {
        js_path library = js_path_format("./p%zu.so", i);
        run_tool(WORDS(compilers[i], "-O3", "-funsafe-math-optimizations", "-fPIC", "-c", "p.c"));
        run_tool(WORDS("gcc", "-shared", "p.o", "-o", library.text));
        double row[32] = {[1] = 1, [2] = 5, [9] = 1e17};
        NEAR(load(library.text)->rules[JS_JSR].priority(row), 5.0 / 3, 0);
    }
    cr_expect_eq(js_process_run(WORDS("gcc", "-fsingle-precision-constant", "-c", "p.c"), "log"),
                 JS_PROCESS_FAILED);
}

Test(export, a_file_of_interface_version_1_still_runs) {
    build_c("gcc", PROJECT_DIR "/tests/data/stored/export-1.c", "old.so");
    SUCCEEDS("simulate", reals, "--policy", "old.so", "--schedule", "exported.csv");
    SUCCEEDS("simulate", reals, "--jsr", "PT+WINQ+SLACK", "--mar", "WRD", "--schedule", "own.csv");
    cr_assert(same_content("exported.csv", "own.csv"));
}

Test(export, a_file_of_interface_version_2_still_runs) {
    build_c("gcc", PROJECT_DIR "/tests/data/stored/export-2.c", "old.so");
    SUCCEEDS("simulate", reals, "--policy", "old.so", "--schedule", "exported.csv");
    SUCCEEDS("simulate", reals, "--jsr-formula", "-(OSLACK + 4*XPT + LWQ/NOC)", "--mar-formula",
             "-(WFT + WPT)", "--routing", "pull", "--schedule", "own.csv");
    cr_assert(same_content("exported.csv", "own.csv"));
}

Test(export, a_file_of_interface_version_3_still_runs) {
    build_c("gcc", PROJECT_DIR "/tests/data/stored/export-3.c", "old.so");
    write_file("jobs.csv",
               "job,operation,machine,processing_time,wait_after\nA,1,M,1,\nB,1,M,2,9\nB,2,N,1,\n");
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--policy", "old.so", "--schedule", "-")->out,
             "A,1,M,2,3\nB,1,M,0,2\nB,2,N,11,12\n");
}

Test(export, a_file_of_interface_version_4_still_runs) {
    build_c("gcc", PROJECT_DIR "/tests/data/stored/export-4.c", "old.so");
    SUCCEEDS("simulate", reals, "--policy", "old.so", "--schedule", "exported.csv");
    SUCCEEDS("simulate", reals, "--jsr-formula", "-(PT*NIQ + XWINQ)/(QPT + TIS)", "--mar-formula",
             "MWT - WIQ*JNOR - WDN - JNPT/(JTIS + WPT)", "--schedule", "own.csv");
    cr_assert(same_content("exported.csv", "own.csv"));
}

#define STORED_5 PROJECT_DIR "/tests/data/stored/export-5.c"

static void expect_schedule_of_stored_5(const char *library) {
    SUCCEEDS("simulate", reals, "--policy", library, "--schedule", "exported.csv");
    SUCCEEDS("simulate", reals, "--jsr-formula", "W/(PT + XWINQ)", "--mar-formula", "-(WFT + WPT)",
             "--routing", "pull", "--schedule", "own.csv");
    cr_assert(same_content("exported.csv", "own.csv"));
}

static void build_edited(const char *source, const char *edits) {
    run_tool(WORDS("cp", source, "edited.c"));
    run_tool(WORDS("sed", "-i", edits, "edited.c"));
    build_c("gcc", "edited.c", "edited.so");
}

Test(export, a_file_of_interface_version_5_still_runs) {
    build_c("gcc", STORED_5, "old.so");
    expect_schedule_of_stored_5("old.so");
}

/* As from a jitshop whose table of terminals is another. */
Test(export, rows_are_filled_by_their_names) {
    build_edited(STORED_5, "s/order,PT,W,XWINQ/order,W,PT,XWINQ/; "
                           "s/row->PT;/row->W ;/; s/row->W;/row->PT;/");
    expect_schedule_of_stored_5("edited.so");
    static const char *const faults[][2] = {
        {"s/XWINQ/LATER/g",
         "edited.so: this export reads the sequencing terminal 'LATER', which this jitshop lacks"},
        {"s/order,WPT/order,PT/", "reads the assignment terminal 'PT', which"},
        {"s/order,PT,W,/order,PT,PT,/", "rows hold 'PT' twice"},
        {"s/order,PT,W,/PT,order,W,/", "rows do not start with 'order'"},
        {"s/text8, 4/text8, 400/", "have 4 names, but a length of 400"}};
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        build_edited(STORED_5, faults[i][0]);
        REJECTS(faults[i][1], "simulate", ties, "--policy", "edited.so");
    }
}

Test(export, has_the_lowest_version_that_serves_or_a_later_one_if_asked) {
    static const char *const formulas[] = {"JSLACK", "JOSLACK", "WLR", "WDN"};
    for (size_t i = 0; i < JS_COUNT(formulas); i++) {
        js_path library = js_path_format("./p%zu.so", i);
        export_as(NULL, library.text, "1", formulas[i], false);
        cr_expect_eq(load(library.text)->interface_version, i + 1);
    }
    SUCCEEDS("export", "p1.so", "--interface", "3", "--out", "3.so");
    cr_expect_eq(load("./3.so")->interface_version, 3);
    REJECTS("needs interface version 4 or later, not 3", "export", "p3.so", "--interface", "3",
            "--out", "no.c");
    REJECTS("--interface", "export", "p3.so", "--interface", "6", "--out", "no.c");
    cr_assert(!js_file_exists("no.c") && !js_file_exists("no.h"));
}

Test(export, both_kinds_of_rows_share_a_program_and_cannot_be_mixed_up) {
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--prefix", "fixed", "--out", "fixed.o");
    SUCCEEDS("export", "--jsr", "WSPT", "--mar", "WQT", "--prefix", "best", "--interface", "5",
             "--out", "best.c");
    SUCCEEDS("export", "--jsr", "LPT", "--mar-formula", "1", "--prefix", "slow", "--interface", "5",
             "--out", "slow.o");
    write_file(
        "main.c",
        "#include \"fixed.h\"\n#include \"best.h\"\n#include \"slow.h\"\n"
        "int main(void) {\n"
        "    jitshop_operation_terminals f[] = {{.PT = 5}, {.PT = 1}};\n"
        "    best_operation_terminals b[] = {{.PT = 1, .W = 1}, {.PT = 2, .W = 9}};\n"
        "    slow_operation_terminals s[] = {{.PT = 1}, {.PT = 2}, {.PT = 7}};\n"
        "    slow_machine_terminals m[] = {{.order = 2}, {.order = 1}};\n"
        "    const jitshop_export_with_rows *slow = (const void *)slow_describe();\n"
        "    return !(fixed_best_operation(f, 2) == 1 && best_best_operation_row(b, 2) == 1 &&\n"
        "             best_operation_row_priority(&b[1]) == 4.5 && sizeof *b == 24 &&\n"
        "             slow->operations.best(s, 3) == 2 && slow_best_machine_row(m, 2) == 1);\n"
        "}\n");
    run_tool(
        WORDS("gcc", "-Wall", "-Werror", "main.c", "fixed.o", "best.c", "slow.o", "-o", "main"));
    run_tool(WORDS("./main"));
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--prefix", "fixed", "--interface", "5",
             "--out", "later.o");
    cr_expect_eq(js_process_run(WORDS("gcc", "main.c", "later.o", "best.c", "slow.o"), "log"),
                 JS_PROCESS_FAILED);
    expect_in_file("log", "fixed_best_operation");
}

/* With W/PT the priorities are 1/40, 4/10 and 2/25, and Lathe 2 has the least work. */
Test(export, the_examples_load_both_kinds_of_rows) {
    static const char in_c[] = PROJECT_DIR "/examples/load_policy.c";
    static const char in_python[] = PROJECT_DIR "/examples/load_policy.py";
    SUCCEEDS("export", "--jsr", "WSPT", "--mar", "WQT", "--out", "1/policy.so");
    SUCCEEDS("export", "--jsr", "WSPT", "--mar", "WQT", "--out", "5/policy.so", "--interface", "5");
    SUCCEEDS("export", "--jsr", "SST", "--mar", "WQT", "--out", "5/more.so", "--interface", "5");
    run_tool(WORDS("gcc", "-Wall", "-Werror", "-I1", in_c, "-o", "with-1", "-ldl"));
    run_tool(WORDS("gcc", "-Wall", "-Werror", "-I5", in_c, "-o", "with-5", "-ldl"));
    const char *const loaders[][2] = {
        {"env", "./with-1"}, {"env", "./with-5"}, {"python3", in_python}};
    bool has_python = js_process_run(WORDS("python3", "--version"), NULL) == JS_PROCESS_SUCCEEDED;
    for (size_t i = 0; i < (has_python ? 3U : 2U); i++) {
        for (size_t k = 0; k < 2; k++) {
            const char *library = k == 0 ? "1/policy.so" : "5/policy.so";
            run_tool(WORDS("sh", "-c", "\"$@\" >log", "sh", loaders[i][0], loaders[i][1], library));
            expect_in_file("log", "0.025\nOrder 8 has priority 0.4\nOrder 9 has priority 0.08\n"
                                  "start Order 8\nroute to Lathe 2\n");
        }
        cr_expect_eq(js_process_run(WORDS(loaders[i][0], loaders[i][1], "5/more.so"), "log"),
                     JS_PROCESS_FAILED);
        expect_in_file("log", "the policy reads ST, which this program leaves out");
    }
}

Test(export, a_bare_linker_finds_libm_and_the_folder_is_made) {
    SUCCEEDS("export", "--jsr", "ATC1", "--mar", "WQT", "--linker", "ld", "--out", "new/p.so");
    run_tool(WORDS("grep", "-q", "libm.so.6", "new/p.so"));
    double row[32] = {[1] = 2, [8] = 4, [9] = 6, [12] = 2}; /* PT, TOD, W, APT */
    NEAR(load("new/p.so")->rules[JS_JSR].priority(row), 3 / M_E, 1e-15);
}
