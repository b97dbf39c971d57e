#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/dispatch_setup.h"
#include "cli/notes.h"
#include "dispatch/json_lines.h"
#include "dispatch/state.h"
#include "format/text_file.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LINE_BYTES = 20000000 };

typedef struct {
    jitshop_dispatcher *dispatcher;
    const char *state_path; /* or NULL */
    bool quiet;
    size_t line_number;
    size_t rejected;
} service;

static bool is_blank(const js_text *line) {
    const char *mark = "\xEF\xBB\xBF";
    size_t skipped = strncmp(line->data, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    return skipped + strspn(line->data + skipped, " \t\r\n\x1A") == line->length;
}

static bool run_line(service *s, const js_text *line, js_text *answer, bool *changed,
                     js_error *error) {
    if (line->length > MOST_LINE_BYTES) {
        return JS_FAIL_INPUT(error, "a line may have %d MB at most", MOST_LINE_BYTES / 1000000);
    }
    js_text decoded = {0};
    bool ok = (js_text_decode("", line, &decoded, error) ||
               (js_error_is_input(error) &&
                JS_FAIL_INPUT(error, "these bytes are not text; send UTF-8"))) &&
              js_dispatch_line(s->dispatcher, decoded.data, answer, changed, error);
    js_text_destroy(&decoded);
    return ok;
}

/* Such a clock is most likely Unix time, and the shop would seem to have been idle since 1970. */
static void note_late_first_event(const service *s, double time_before) {
    const jitshop_dispatcher *d = s->dispatcher;
    if (!s->quiet && time_before == 0 && d->start == 0 && d->state.now > 1e6) {
        fprintf(stderr, "note: WD, WU and WRL count from time 0, which is long before the first "
                        "event; --start says when the shop began\n");
    }
}

/* A request to stop waits for the end of this, so that no draft of the file is left behind. */
static bool save(const service *s, js_error *error) {
    if (!s->state_path) {
        return true;
    }
    sigset_t stops;
    sigset_t before;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &stops, &before);
    bool ok = js_dispatch_state_save(s->dispatcher, s->state_path, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

/* The state is saved before the answer goes out, so no event that was answered is ever lost. */
static bool serve_line(service *s, const js_text *line, js_error *error) {
    /* Its lines do not end where bytes say, so it cannot be answered line by line. */
    if (s->line_number == 1 &&
        (strncmp(line->data, "\xFF\xFE", 2) == 0 || strncmp(line->data, "\xFE\xFF", 2) == 0 ||
         strlen(line->data) < js_min_size(2, line->length))) {
        return JS_FAIL_INPUT(error, "standard input:1: this is UTF-16 or UTF-32; send UTF-8");
    }
    js_text answer = {0};
    bool changed = false;
    double time_before = s->dispatcher->state.now;
    if (!run_line(s, line, &answer, &changed, error)) {
        if (!js_error_is_input(error)) {
            return false;
        }
        s->rejected++;
        js_dispatch_refusal(s->line_number, error, &answer);
    }
    note_late_first_event(s, time_before);
    bool ok = (!changed || save(s, error)) && js_print_text(stdout, &answer, error);
    js_text_destroy(&answer);
    return ok;
}

/* Of a line that is too long it keeps just enough to show that. False at the end of the input. */
static bool read_line(js_text *line) {
    line->length = 0;
    for (int letter = 0; letter != '\n' && (letter = getc_unlocked(stdin)) != EOF;) {
        js_text_add_bytes(line, &(char){(char)letter}, line->length <= MOST_LINE_BYTES);
    }
    return line->length > 0 && !line->failed;
}

static bool serve(service *s, js_error *error) {
    js_text line = {0};
    bool ok = true;
    while (ok && read_line(&line)) {
        s->line_number++;
        ok = (line.length <= MOST_LINE_BYTES && is_blank(&line)) || serve_line(s, &line, error);
    }
    ok = ok && js_text_check(&line, error) &&
         (feof(stdin) || JS_FAIL_SYSTEM(error, "cannot read the input: %s", strerror(errno)));
    js_text_destroy(&line);
    return ok &&
           (s->rejected == 0 || JS_FAIL_INPUT(error, "%zu line%s rejected; the answers say why",
                                              s->rejected, s->rejected == 1 ? " was" : "s were"));
}

static void note_shop(const js_shop *shop, const js_policy_set *chosen) {
    if (!shop->definition) {
        js_note_missing_shop(chosen);
    }
    if (shop->features & JS_HAS_HOURS && shop->timeline.unit > 0 && !shop->timeline.dated) {
        fprintf(stderr, "note: the shop has no 'start', so time 0 is a Monday at 00:00; for Unix "
                        "time it is \"1970-01-01\", plus your offset from UTC\n");
    }
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    js_policy_set chosen = {0};
    service s = {.state_path = js_argument_value(arguments, "--state")};
    int lock = -1;
    bool ok = js_policy_flags_read(&chosen, arguments, NULL, error) &&
              (!s.state_path || js_file_claim(s.state_path, &lock, error));
    if (ok) {
        js_dispatch_settings settings = {chosen.policies, common->evaluator.engine,
                                         common->evaluator.seed};
        s.dispatcher = js_dispatcher_from_flags(settings, arguments, error);
        s.quiet = common->quiet;
        ok = s.dispatcher && save(&s, error);
    }
    if (ok && !s.quiet) {
        js_note_growing_terminals(chosen.policies);
        note_shop(s.dispatcher->shop, &chosen);
        if (isatty(STDIN_FILENO)) {
            fprintf(stderr, "Waiting for events, a JSON object on each line. Ctrl-D ends.\n");
        }
    }
    ok = ok && serve(&s, error);
    js_dispatcher_destroy(s.dispatcher);
    js_policy_set_destroy(&chosen);
    if (lock >= 0) {
        close(lock);
    }
    return ok;
}

static void describe_lines(js_text *text) {
    js_text_add(
        text,
        "\nEach line of input gets a line of output, with its decisions or why it was rejected:\n"
        "  {\"event\": \"released\", \"time\": 0, \"job\": \"A\", \"due\": 20, \"weight\": 2,\n"
        "   \"operations\": [{\"1\": 3, \"2\": 5}, {\"2\": 4}]}     (on one line; machine: time)\n"
        "  {\"event\": \"started\", \"time\": 0, \"job\": \"A\", \"machine\": \"1\"}\n"
        "  {\"event\": \"finished\", \"time\": 3.5, \"job\": \"A\"}\n"
        "  {\"event\": \"down\", \"time\": 4, \"machine\": \"2\"}         (or \"up\")\n"
        "  {\"event\": \"cancelled\", \"time\": 5, \"job\": \"A\"}\n"
        "  {\"event\": \"tick\", \"time\": 6}       (once an answer's wake_at has come)\n"
        "  {\"event\": \"status\"}\n"
        "With \"more\": true, decisions wait for the next event without it, or for {\"event\": "
        "\"decide\"}.\n");
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--machines", "N|NAME,...", "the machines: 1 to N, or their names", false},
    {"--machine", "NAME", "one machine, whose name may hold commas", true},
    {"--shop", "FILE", "its machines, set-ups, transport and working hours", false},
    {"--start", "TIME", "when the shop was empty, on the events' clock (0)", false},
    {"--max-gap", "TIME", "reject an event that is further ahead of the last (no limit)", false},
    {"--state", "FILE", "carry on from this file, and save to it before each answer", false},
    {"--seed", "N", "for the RND terminal (1)", false},
    JS_ENGINE_FLAG,
    JS_QUIET_FLAG,
    {0},
};

const js_command js_dispatch_command = {
    .name = "dispatch",
    .summary = "Run a policy in a live shop: events in and decisions out, as JSON lines",
    .usage = "(FRONT.json[:ID] | POLICY.so | --jsr NAME --mar NAME) --machines N|NAME,...",
    .examples =
        "  echo '{\"event\": \"released\", \"time\": 0, \"job\": \"A\", \"due\": 9, "
        "\"operations\": [{\"Saw\": 3}]}' |\n"
        "      jitshop dispatch --jsr WSPT --mar WQT --machines Lathe,Saw --state state.json\n"
        "  echo '{\"event\": \"status\"}' | jitshop dispatch runs/first/front.json --state "
        "state.json\n",
    .positional_flag = "--policy",
    .flags = flags,
    .more_help = describe_lines,
    .run = run,
};
