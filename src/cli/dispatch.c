#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/dispatch_setup.h"
#include "cli/notes.h"
#include "cli/rollout_flags.h"
#include "dispatch/journal.h"
#include "dispatch/json_lines.h"
#include "format/text_file.h"

#include "cli/line_input.h"
#include "notes/dispatcher_notes.h"
#include <string.h>
#include <unistd.h>

enum { MOST_LINE_BYTES = 20000000 };

typedef struct {
    const js_arguments *arguments;
    const js_common *common;
    js_policy_set chosen;
    js_rollout_request rollouts;
    jitshop_dispatcher *dispatcher;
    js_journal journal; /* its path is NULL without --state */
    bool is_saved;      /* all that the dispatcher has been told */
    size_t line_number;
    size_t rejected;
} service;

static bool is_blank(const js_text *line) {
    const char *mark = "\xEF\xBB\xBF";
    size_t skipped = strncmp(line->data, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    return skipped + strspn(line->data + skipped, " \t\r\n\x1A") == line->length;
}

static js_dispatch_settings settings_for(const service *s, const js_policy_set *chosen) {
    return (js_dispatch_settings){chosen->policies, s->common->evaluator.engine,
                                  s->common->evaluator.seed};
}

/* A reloaded policy may have been picked for another objective. */
static bool use_rollouts(const service *s, jitshop_dispatcher *d, const js_policy_set *chosen,
                         js_error *error) {
    js_rollout_settings settings = s->rollouts.settings;
    if (!js_argument_value(s->arguments, "--rollout-objective")) {
        settings.objective = js_policy_set_objective(chosen);
    }
    return js_dispatcher_use_rollouts(d, &settings, s->common->evaluator.threads, error);
}

/* Only the file that the command line names: a client must not get to choose what code runs. */
static bool reload(service *s, js_error *error) {
    if (!js_argument_value(s->arguments, "--policy")) {
        return JS_FAIL_INPUT(error, "the policy is not from a file, so there is nothing to reload");
    }
    js_policy_set chosen = {0};
    jitshop_dispatcher *d = js_policy_flags_read(&chosen, s->arguments, NULL, error)
                                ? js_dispatcher_copy(s->dispatcher, settings_for(s, &chosen),
                                                     "the state", (js_machine_names){0}, error)
                                : NULL;
    if (!d || !use_rollouts(s, d, &chosen, error) ||
        (s->journal.path && !js_journal_begin(&s->journal, d, chosen.policies, error))) {
        js_dispatcher_destroy(d);
        js_policy_set_destroy(&chosen);
        js_error_append(error, "; the old policy stays");
        error->kind = JS_ERROR_INPUT; /* whatever the cause, the dispatcher can go on */
        return false;
    }
    js_dispatcher_destroy(s->dispatcher);
    js_policy_set_destroy(&s->chosen);
    s->dispatcher = d;
    s->chosen = chosen;
    return true;
}

static void reload_on_signal(service *s) {
    js_error error;
    if (!reload(s, &error)) {
        fprintf(stderr, "warning: %s\n", error.message);
    } else if (!s->common->quiet) {
        fprintf(stderr, "Reloaded %s\n", js_argument_value(s->arguments, "--policy"));
    }
}

/* A line is saved before its answer goes out, so no event that was answered is ever lost. */
static bool run_line(service *s, const js_text *line, js_text *answer, js_error *error) {
    if (line->length > MOST_LINE_BYTES) {
        return JS_FAIL_INPUT(error, "a line may have %d MB at most", MOST_LINE_BYTES / 1000000);
    }
    js_text decoded = {0};
    js_line_effect effect = {0};
    bool ok = (js_text_decode("", line, &decoded, error) ||
               (js_error_is_input(error) &&
                JS_FAIL_INPUT(error, "these bytes are not text; send UTF-8"))) &&
              js_dispatch_line(s->dispatcher, decoded.data, answer, &effect, error) &&
              (!effect.asks_reload || reload(s, error));
    if (effect.changed && s->journal.path) {
        ok = s->is_saved =
            ok &&
            (js_journal_add(&s->journal, s->dispatcher, decoded.data, effect.decisions, error) ||
             js_journal_begin(&s->journal, s->dispatcher, s->chosen.policies, error));
    }
    js_text_destroy(&decoded);
    return ok;
}

static bool serve_line(service *s, const js_text *line, js_error *error) {
    /* Its lines do not end where bytes say, so it cannot be answered line by line. */
    if (s->line_number == 1 &&
        (strncmp(line->data, "\xFF\xFE", 2) == 0 || strncmp(line->data, "\xFE\xFF", 2) == 0 ||
         strlen(line->data) < js_min_size(2, line->length))) {
        return JS_FAIL_INPUT(error, "standard input:1: this is UTF-16 or UTF-32; send UTF-8");
    }
    js_text answer = {0};
    double time_before = s->dispatcher->told_time;
    bool ok = run_line(s, line, &answer, error);
    if (!ok && js_error_is_input(error) && s->is_saved) {
        s->rejected++;
        answer.length = 0;
        js_dispatch_refusal(s->line_number, error, &answer);
        ok = true;
    }
    if (!s->common->quiet) {
        js_print_lines(stderr, "note", js_event_notes(s->dispatcher, time_before));
    }
    ok = ok && js_print_text(stdout, &answer, error);
    js_text_destroy(&answer);
    if (ok && s->journal.path) {
        js_journal_shorten(&s->journal, s->dispatcher, s->chosen.policies);
    }
    return ok;
}

static bool serve(service *s, js_error *error) {
    js_line_input input = {.most = MOST_LINE_BYTES};
    const js_text *line = &input.line;
    js_input_event event = JS_GOT_LINE;
    bool ok = true;
    while (ok && (ok = js_line_input_next(&input, &event, error)) && event != JS_GOT_END) {
        if (event == JS_GOT_HANGUP) {
            reload_on_signal(s);
        } else {
            s->line_number++;
            ok = (line->length <= MOST_LINE_BYTES && is_blank(line)) || serve_line(s, line, error);
        }
    }
    js_text_destroy(&input.line);
    /* At rest the file is plain JSON. If this fails, the journal still has everything. */
    js_error ignored;
    if (s->journal.path && s->is_saved) {
        js_dispatch_state_save(s->dispatcher, s->journal.path, &ignored);
    }
    return ok &&
           (s->rejected == 0 || JS_FAIL_INPUT(error, "%zu line%s rejected; the answers say why",
                                              s->rejected, s->rejected == 1 ? " was" : "s were"));
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *path = js_argument_value(arguments, "--state");
    service s = {arguments, common, .journal = {.path = path}, .is_saved = true};
    int lock = -1;
    bool ok = js_check_spares_inputs(arguments, "--state", path, error) &&
              js_policy_flags_read(&s.chosen, arguments, NULL, error) &&
              js_rollout_flags_read(&s.rollouts, arguments, &s.chosen, NULL, error) &&
              (!path || js_file_claim(path, &lock, error));
    s.dispatcher =
        ok ? js_dispatcher_from_flags(settings_for(&s, &s.chosen), arguments, error) : NULL;
    ok = s.dispatcher && use_rollouts(&s, s.dispatcher, &s.chosen, error);
    if (ok && path) {
        js_file_remove_drafts(path);
        ok = js_journal_begin(&s.journal, s.dispatcher, s.chosen.policies, error);
    }
    if (ok && !common->quiet) {
        js_text warnings = {0};
        js_text notes = {0};
        js_warn_about_dispatcher(s.dispatcher, &s.chosen, &warnings);
        js_note_dispatcher(s.dispatcher, &s.chosen, &notes);
        js_print_warnings(&warnings);
        js_print_notes(&notes);
        if (isatty(STDIN_FILENO)) {
            fprintf(stderr, "Waiting for events, a JSON object on each line. Ctrl-D ends.\n");
        }
    }
    js_line_input_catch_signals();
    ok = ok && serve(&s, error);
    js_dispatcher_destroy(s.dispatcher);
    js_rollout_request_destroy(&s.rollouts);
    js_policy_set_destroy(&s.chosen);
    if (lock >= 0) {
        close(lock);
    }
    js_line_input_pass_on_signal();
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
        "  {\"event\": \"reload\"}                 (read the policy's file again; so does SIGHUP)\n"
        "An event with a rising \"sequence\" number may be sent again if its answer was lost.\n"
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
    JS_ROLLOUT_FLAGS,
    JS_DECISION_TIME_FLAG,
    {"--seed", "N", "for the RND terminal (1)", false},
    JS_ENGINE_FLAG,
    JS_THREADS_FLAG,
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
