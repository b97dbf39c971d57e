#include "base/memory.h"
#include "base/parallel.h"
#include "base/words.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/ranks.h"
#include "jit/jit.h"
#include "jitshop/version.h"

#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { EXIT_BAD_INPUT = 2 };

static const js_command *const commands[] = {
    &js_train_command,    &js_check_command,     &js_simulate_command, &js_plan_command,
    &js_forecast_command, &js_back_test_command, &js_what_if_command,  &js_evaluate_command,
    &js_generate_command, &js_fit_command,       &js_rules_command,    &js_bench_command,
    &js_study_command,    &js_compare_command,   &js_metrics_command,  &js_report_command,
    &js_explain_command,  &js_export_command,    &js_dispatch_command, &js_presets_command,
};

static void add_overview(js_text *text) {
    js_text_add(text, "usage: jitshop COMMAND [FLAGS]\n\n"
                      "Evolves dispatching policies for a flexible job shop.\n\nCommands:\n");
    for (size_t i = 0; i < JS_COUNT(commands); i++) {
        js_text_printf(text, "  %-11s%s\n", commands[i]->name, commands[i]->summary);
    }
    js_text_add(text, "\n'jitshop COMMAND --help' gives its flags and examples. To start:\n"
                      "  jitshop train --out runs/first\n");
}

static void add_version(js_text *text) {
    js_jit_host host = js_jit_describe_host();
    js_text_printf(text, "jitshop %s\nLLVM %s, for the CPU %s\nCPU features:", JITSHOP_VERSION,
                   host.llvm_version, host.cpu);
    js_jit_list_features(text);
    js_text_printf(text, "\nMPI: %s\n", js_has_mpi() ? "yes" : "no");
}

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const js_command *find_command(const char *name, js_error *error) {
    js_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < JS_COUNT(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0) {
            return commands[i];
        }
        js_suggestion_offer(&suggestion, commands[i]->name);
    }
    js_error_set(error, JS_ERROR_INPUT, "unknown command '%.64s'%s\n'jitshop --help' lists them",
                 name, js_suggestion_close_hint(&suggestion).text);
    return NULL;
}

static bool run_command(const js_command *command, bool wants_help, char **words, size_t count,
                        js_error *error) {
    for (size_t i = 2; i < count; i++) {
        wants_help = wants_help || is_help(words[i]);
    }
    if (wants_help) {
        js_text text = {0};
        js_command_help(command, &text);
        return js_print_text(stdout, &text, error);
    }
    js_arguments arguments = {.program = words[0]};
    bool ok = js_arguments_parse(&arguments, command, words + 2, count - 2, error) &&
              js_run_on_ranks(command, &arguments, error);
    free(arguments.items);
    return ok;
}

static bool run(char **words, size_t count, js_error *error) {
    js_text text = {0};
    if (count < 2) {
        add_overview(&text);
        return js_print_text(stderr, &text, error) && JS_FAIL_INPUT(error, "no command given");
    }
    bool wants_help = is_help(words[1]) || strcmp(words[1], "help") == 0;
    if (wants_help && count == 2) {
        add_overview(&text);
        return js_print_text(stdout, &text, error);
    }
    if (strcmp(words[1], "--version") == 0) {
        add_version(&text);
    } else if (strcmp(words[1], "--man-page") == 0) {
        js_write_man_page(commands, JS_COUNT(commands), &text);
    } else if (strcmp(words[1], "--bash-completion") == 0) {
        js_write_bash_completion(commands, JS_COUNT(commands), &text);
    }
    if (text.length > 0 || text.failed) {
        return js_print_text(stdout, &text, error);
    }
    const js_command *command = find_command(words[wants_help ? 2 : 1], error);
    return command && run_command(command, wants_help, words, count, error);
}

/* Instances of a few megabytes come and go all the time. Left alone, malloc hands that memory back
 * to the kernel and faults it in again, which can take as long as the simulation. */
static void keep_freed_memory(void) {
    mallopt(M_MMAP_THRESHOLD, 8 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
}

/* Otherwise a file would take a closed stream's number, and get its output. Writing still fails. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            (void)open("/dev/null", O_RDONLY);
        }
    }
}

/* A stack that cannot grow kills the process, where a full heap gets a message. */
__attribute__((noinline)) static void grow_stack(void) {
    volatile char room[1 << 20];
    room[0] = 0;
    (void)room;
}

/* Each of malloc's arenas reserves 64 MB of addresses, which `ulimit -v` counts as used. Returns
 * that limit in megabytes, or 0 for none. */
static double heed_memory_limit(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return 0;
    }
    grow_stack();
    mallopt(M_ARENA_MAX, (int)js_min_size(1 + (limit.rlim_cur >> 29), JS_MAX_THREADS));
    return (double)limit.rlim_cur / 1e6;
}

int main(int argc, char **argv) {
    fill_closed_streams();
    keep_freed_memory();
    double megabytes_allowed = heed_memory_limit();
    (void)signal(SIGXFSZ, SIG_IGN); /* a write past `ulimit -f` then fails as on a full disk */
    (void)signal(SIGCHLD,
                 SIG_DFL); /* if our parent ignored it, no linker's status would reach us */
    js_error error = {JS_ERROR_SYSTEM, ""};
    if (run(argv, (size_t)argc, &error)) {
        return EXIT_SUCCESS;
    }
    fprintf(stderr, "jitshop: %s\n", error.message);
    if (megabytes_allowed > 0 && error.kind == JS_ERROR_MEMORY) {
        fprintf(stderr, "'ulimit -v' allows %.0f MB. Fewer --threads need less.\n",
                megabytes_allowed);
    }
    js_pass_on_interrupt();
    return js_error_is_input(&error) ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
