#include "cli/arguments.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const js_flag *find_flag(const js_command *command, const char *word, js_error *error) {
    char name[64] = {0};
    memcpy(name, word, js_min_size(strcspn(word, "="), sizeof name - 1));
    js_suggestion suggestion = {.typed = name};
    for (const js_flag *flag = command->flags; flag->name; flag++) {
        if (strcmp(name, flag->name) == 0) {
            return flag;
        }
        js_suggestion_offer(&suggestion, flag->name);
    }
    js_hint hint = js_suggestion_hint(&suggestion);
    js_error_set(error, JS_ERROR_INPUT, "%s has no flag %s%s", command->name, name,
                 suggestion.distance <= 2 ? hint.text : "; --help lists them");
    return NULL;
}

/* Reads the flag at words[*at], and its value. */
static bool parse_flag(js_arguments *arguments, const js_command *command, char **words,
                       size_t count, size_t *at, js_error *error) {
    const char *word = words[*at];
    const js_flag *flag = find_flag(command, word, error);
    if (!flag) {
        return false;
    }
    if (!flag->repeats && flag->value && js_argument_value(arguments, flag->name)) {
        return JS_FAIL_INPUT(error, "%s is given twice", flag->name);
    }
    const char *equals = strchr(word, '=');
    const char *value = equals ? equals + 1 : "";
    if (equals && !flag->value) {
        return JS_FAIL_INPUT(error, "%s takes no value", flag->name);
    }
    /* A value may start with one dash, as the formula -PT does. */
    if (!equals && flag->value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0) {
        value = words[++*at];
    }
    if (flag->value && value[0] == '\0') {
        return JS_FAIL_INPUT(error, "%s needs a value: %s %s", flag->name, flag->name, flag->value);
    }
    arguments->items[arguments->count++] = (js_argument){flag, value};
    return true;
}

bool js_arguments_parse(js_arguments *arguments, const js_command *command, char **words,
                        size_t count, js_error *error) {
    arguments->count = 0;
    arguments->items = js_allocate(count, sizeof *arguments->items, error);
    bool ok = arguments->items != NULL;
    bool flags_ended = false;
    for (size_t at = 0; ok && at < count; at++) {
        if (!flags_ended && strcmp(words[at], "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && words[at][0] == '-' && words[at][1] != '\0') {
            ok = parse_flag(arguments, command, words, count, &at, error);
        } else if (command->positional &&
                   (command->positional_repeats || !js_argument_value(arguments, NULL))) {
            arguments->items[arguments->count++] = (js_argument){NULL, words[at]};
        } else if (command->positional_flag &&
                   !js_argument_value(arguments, command->positional_flag)) {
            const js_flag *flag = find_flag(command, command->positional_flag, error);
            arguments->items[arguments->count++] = (js_argument){flag, words[at]};
        } else {
            ok = JS_FAIL_INPUT(error, "unexpected argument '%s'\nusage: jitshop %s %s", words[at],
                               command->name, command->usage);
        }
    }
    return ok;
}

const char *js_argument_next(const js_arguments *arguments, const char *name, size_t *cursor) {
    while (*cursor < arguments->count) {
        const js_argument *item = &arguments->items[(*cursor)++];
        if (item->flag && name ? strcmp(item->flag->name, name) == 0 : !item->flag && !name) {
            return item->value;
        }
    }
    return NULL;
}

const char *js_argument_value(const js_arguments *arguments, const char *name) {
    size_t cursor = 0;
    return js_argument_next(arguments, name, &cursor);
}

bool js_argument_whole(const js_arguments *arguments, const char *name, double min, double max,
                       size_t *value, js_error *error) {
    const char *text = js_argument_value(arguments, name);
    double number = 0;
    if (!text) {
        return true;
    }
    if (!js_number_parse(text, &number) || number != floor(number) || number < min ||
        number > max) {
        return JS_FAIL_INPUT(error, "%s must be a whole number from %.0f to %.0f, not '%.64s'",
                             name, min, max, text);
    }
    *value = (size_t)number;
    return true;
}

bool js_argument_percent(const js_arguments *arguments, const char *name, double max, double *value,
                         js_error *error) {
    const char *text = js_argument_value(arguments, name);
    size_t length = text ? js_number_scan(text, value) : 0;
    return !text ||
           (length > 0 && *value <= max &&
            (text[length] == '\0' || strcmp(text + length, "%") == 0)) ||
           JS_FAIL_INPUT(error, "%s must be a percentage from 0 to %g, not '%.64s'", name, max,
                         text);
}

bool js_argument_choice(const js_arguments *arguments, const char *name, const char *const *choices,
                        size_t count, size_t *value, js_error *error) {
    const char *text = js_argument_value(arguments, name);
    return !text || js_match_choice(name, text, choices, count, value, error);
}

bool js_match_choice(const char *name, const char *text, const char *const *choices, size_t count,
                     size_t *value, js_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(text, choices[i]) == 0) {
            *value = i;
            return true;
        }
    }
    js_error_set(error, JS_ERROR_INPUT, "%s must be one of ", name);
    for (size_t i = 0; i < count; i++) {
        js_error_append(error, "%s, ", choices[i]);
    }
    js_error_append(error, "not '%.64s'", text);
    return false;
}

const char *js_argument_split(const char *name, const char *setting, js_text *key,
                              js_error *error) {
    const char *equals = strchr(setting, '=');
    if (!equals) {
        js_error_set(error, JS_ERROR_INPUT, "%s takes KEY=VALUE, not '%.64s'", name, setting);
        return NULL;
    }
    js_text_add_bytes(key, setting, (size_t)(equals - setting));
    return js_text_check(key, error) ? equals + 1 : NULL;
}

void js_command_help(const js_command *command, js_text *text) {
    js_text_printf(text, "usage: jitshop %s %s\n\n%s.\n\nFlags:\n", command->name, command->usage,
                   command->summary);
    for (const js_flag *flag = command->flags; flag->name; flag++) {
        char label[64];
        snprintf(label, sizeof label, "%s %s", flag->name, flag->value ? flag->value : "");
        js_text_printf(text, "  %-24s %s%s\n", label, flag->meaning,
                       flag->repeats ? "; may repeat" : "");
    }
    if (command->more_help) {
        command->more_help(text);
    }
    js_text_printf(text, "\nExamples:\n%s", command->examples);
}
