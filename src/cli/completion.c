#include "cli/commands.h"
#include "rule/named.h"
#include "train/methods.h"
#include "train/presets.h"

#include <string.h>

static bool is_one_of(const char *name, const char *first, const char *second) {
    return name && (strcmp(name, first) == 0 || strcmp(name, second) == 0);
}

/* A placeholder such as "jit|interp" lists its own. Where there are none, bash offers files. */
static void add_values(js_text *text, const js_flag *flag) {
    for (const char *at = flag->value; strchr(flag->value, '|') && *at; at++) {
        js_text_add_bytes(text, *at == '|' ? " " : at, 1);
    }
    for (size_t i = 0; strcmp(flag->name, "--method") == 0 && i < JS_METHOD_COUNT; i++) {
        js_text_printf(text, " %s", js_methods[i].name);
    }
    if (is_one_of(flag->name, "--jsr", "--mar")) {
        js_named_rules rules =
            js_named_rules_of(strcmp(flag->name, "--jsr") == 0 ? JS_JSR : JS_MAR, JS_ALL_RULES);
        for (size_t i = 0; i < rules.count; i++) {
            js_text_printf(text, " %s", rules.items[i].name);
        }
    }
}

static void add_command(js_text *text, const js_command *command) {
    js_text_printf(text, "    %s)\n        flags='--help", command->name);
    for (const js_flag *flag = command->flags; flag->name; flag++) {
        js_text_printf(text, " %s", flag->name);
    }
    js_text_add(text, "'\n        case $previous in\n");
    for (const js_flag *flag = command->flags; flag->name; flag++) {
        if (flag->value) {
            js_text_printf(text, "        %s) words='", flag->name);
            add_values(text, flag);
            js_text_add(text, "' ;;\n");
        }
    }
    if (is_one_of(command->positional, "CONFIG", "PRESET")) {
        js_text_add(text, "        *) words=$presets files=yes ;;\n");
    }
    js_text_add(text, "        esac\n        ;;\n");
}

void js_write_bash_completion(const js_command *const *commands, size_t count, js_text *text) {
    js_text_add(text, "# Bash completion for jitshop, from 'jitshop --bash-completion'.\n"
                      "_jitshop() {\n"
                      "    local current=$2 previous=$3 flags='' words='' files=no\n"
                      "    local presets='");
    for (const js_preset *preset = js_presets; preset->name; preset++) {
        js_text_printf(text, " %s", preset->name);
    }
    js_text_add(text, "'\n    case ${COMP_WORDS[1]} in\n");
    for (size_t i = 0; i < count; i++) {
        add_command(text, commands[i]);
    }
    js_text_add(text, "    esac\n"
                      "    if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then\n"
                      "        flags='--help --version' files=no words='");
    for (size_t i = 0; i < count; i++) {
        js_text_printf(text, " %s", commands[i]->name);
    }
    js_text_add(text,
                "'\n    fi\n"
                "    [[ $current == -* ]] && words=$flags files=no\n"
                "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
                "    if [[ $files == yes ]]; then\n"
                "        compopt -o filenames 2>/dev/null\n"
                "        mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- \"$current\")\n"
                "    fi\n"
                "}\n"
                "complete -o default -F _jitshop jitshop\n");
}
