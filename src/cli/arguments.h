/* A command's flags as a table, from which parsing and --help both follow. */
#ifndef JS_CLI_ARGUMENTS_H
#define JS_CLI_ARGUMENTS_H

#include "base/text.h"

typedef struct {
    const char *name;  /* with its dashes */
    const char *value; /* a placeholder such as "FILE"; NULL for a switch */
    const char *meaning;
    bool repeats;
} js_flag;

typedef struct {
    const js_flag *flag; /* NULL for a positional argument */
    const char *value;
} js_argument;

/* Borrows from argv. */
typedef struct {
    const char *program;
    js_argument *items;
    size_t count;
    bool is_rank;               /* one of several that share the work */
    struct js_workers *workers; /* on the first of them */
} js_arguments;

typedef struct js_common js_common;

typedef struct {
    const char *name;
    const char *summary;
    const char *usage;
    const char *examples;
    const char *positional; /* what its positional argument is, or NULL if it has none */
    bool positional_repeats;
    const char *positional_flag;      /* if set, the next such argument is short for this flag */
    const js_flag *flags;             /* up to one with no name */
    void (*more_help)(js_text *text); /* may be NULL */
    bool shares_work;                 /* between MPI ranks */
    bool (*run)(const js_arguments *arguments, const js_common *common, js_error *error);
} js_command;

/* Takes --flag VALUE and --flag=VALUE. Free `items` afterwards, also on failure. */
bool js_arguments_parse(js_arguments *arguments, const js_command *command, char **words,
                        size_t count, js_error *error);

/* The flag's value, "" for a switch, or NULL when it was not given. A NULL name asks for the
 * positional argument. */
const char *js_argument_value(const js_arguments *arguments, const char *name);

/* The next value of a repeating flag, or NULL. Start with *cursor at 0. */
const char *js_argument_next(const js_arguments *arguments, const char *name, size_t *cursor);

/* These leave *value alone when the flag was not given. */
bool js_argument_whole(const js_arguments *arguments, const char *name, double min, double max,
                       size_t *value, js_error *error);
bool js_argument_percent(const js_arguments *arguments, const char *name, double max, double *value,
                         js_error *error);

bool js_argument_choice(const js_arguments *arguments, const char *name, const char *const *choices,
                        size_t count, size_t *value, js_error *error);

/* Finds `text`, a value of the flag `name`, among the choices. */
bool js_match_choice(const char *name, const char *text, const char *const *choices, size_t count,
                     size_t *value, js_error *error);

/* Splits KEY=VALUE: appends the key to `key` and returns the value, or NULL on failure. */
const char *js_argument_split(const char *name, const char *setting, js_text *key, js_error *error);

void js_command_help(const js_command *command, js_text *text);

#endif
