#include "cli/commands.h"
#include "jitshop/version.h"

#include <string.h>

/* So that flags and quotes can be copied from the page, and no line reads as a request. */
static void add_roff(js_text *text, const char *plain) {
    for (const char *at = plain; *at; at++) {
        if (at == plain || at[-1] == '\n') {
            js_text_add(text, "\\&");
        }
        if (*at == '-') {
            js_text_add(text, "\\-");
        } else if (*at == '\'') {
            js_text_add(text, "\\(aq");
        } else if (*at == '^') {
            js_text_add(text, "\\(ha");
        } else {
            js_text_add_bytes(text, *at == '\\' ? "\\e" : at, *at == '\\' ? 2 : 1);
        }
    }
}

static void add_line(js_text *text, const char *lead, const char *plain, const char *end) {
    js_text_add(text, lead);
    add_roff(text, plain);
    js_text_add(text, end);
}

static void add_command(js_text *text, const js_command *command) {
    js_text_printf(text, ".SS %s\n.B jitshop %s\n", command->name, command->name);
    add_line(text, "", command->usage, "\n");
    add_line(text, ".PP\n", command->summary, ".\n");
    for (const js_flag *flag = command->flags; flag->name; flag++) {
        add_line(text, ".TP\n\\fB", flag->name, "\\fR");
        if (flag->value) {
            add_line(text, " \\fI", flag->value, "\\fR");
        }
        add_line(text, "\n", flag->meaning, flag->repeats ? "; may repeat\n" : "\n");
    }
    if (command->more_help) {
        js_text more = {0};
        command->more_help(&more);
        const char *lines = js_text_string(&more);
        add_line(text, ".PP\n.nf\n", lines + strspn(lines, "\n"), ".fi\n");
        text->failed |= more.failed;
        js_text_destroy(&more);
    }
    add_line(text, ".PP\nExamples:\n.EX\n", command->examples, ".EE\n");
}

void js_write_man_page(const js_command *const *commands, size_t count, js_text *text) {
    js_text_add(
        text, ".TH JITSHOP 1 \"\" \"jitshop " JITSHOP_VERSION "\"\n.nh\n.ad l\n"
              ".SH NAME\njitshop \\- evolve dispatching policies for a flexible job shop\n"
              ".SH SYNOPSIS\n.B jitshop\n.I COMMAND\n.RI [ FLAGS ]\n.br\n"
              ".B jitshop \\-\\-help | \\-\\-version | \\-\\-man\\-page | \\-\\-bash\\-completion\n"
              ".SH DESCRIPTION\n"
              "A policy is two formulas: one picks the machine for an operation, the other picks\n"
              "the next operation from a queue.\n"
              "Training gives a Pareto front of policies, which can be compared, explained and\n"
              "exported as shared objects.\n"
              "Results go to standard output; progress, notes and errors go to standard error.\n"
              ".SH COMMANDS\nThe examples work in an empty folder. Some use the runs of those for "
              "train.\n");
    for (size_t i = 0; i < count; i++) {
        add_command(text, commands[i]);
    }
    js_text_add(text,
                ".SH ENVIRONMENT\n.TP\n.B JITSHOP_MPI\n"
                "Under mpirun, train, study and compare share their work between the ranks.\n"
                "1 makes them do so under another launcher too, and 0 turns it off.\n"
                ".SH EXIT STATUS\n0 when done, 2 for bad usage or input, and 1 for anything else.\n"
                ".SH SEE ALSO\nThe manual and the examples are in share/doc/jitshop, under the\n"
                "prefix that jitshop was installed in.\n");
}
