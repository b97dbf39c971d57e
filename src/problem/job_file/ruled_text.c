#include "problem/job_file/ruled_text.h"

#include <stdbool.h>
#include <string.h>

#define DRAWN_BAR "\u2502"

enum { LINES_SEARCHED = 100 };

/* Unicode's characters for drawing boxes, U+2500 to U+257F. */
static bool is_drawn(const char *at) {
    return at[0] == DRAWN_BAR[0] && (at[1] == DRAWN_BAR[1] || at[1] == DRAWN_BAR[1] + 1) &&
           at[2] != '\0';
}

static bool is_rule(const char *line) {
    size_t run = 0;
    bool has_run = false;
    for (const char *at = line; *at != '\n' && *at != '\0'; at += is_drawn(at) ? 3 : 1) {
        if (!is_drawn(at) && !strchr("-=_+|:,; \t", *at)) {
            return false;
        }
        run = is_drawn(at) || strchr("-=_", *at) ? run + 1 : 0;
        has_run |= run == 3;
    }
    return has_run;
}

static bool gives_widths(const char *rule, const char *titles) {
    size_t length = strcspn(rule, "\n");
    const char *gap = strstr(rule, " -");
    return strspn(rule, "- ") == length && gap && gap > rule && gap < rule + length &&
           strcspn(titles, ",;|\t\n") == strcspn(titles, "\n");
}

/* Fails if a value runs across a gap, since the widths are then not those of this row. */
static bool divide(char *row, const char *rule, bool writes) {
    for (char *at = row; *at != '\n' && *at != '\0' && rule[0] != '\n' && rule[0] != '\0'; at++) {
        if (((unsigned char)*at & 0xC0) == 0x80) {
            continue;
        }
        if (rule[0] == ' ' && rule[1] == '-') {
            if (*at != ' ') {
                return false;
            }
            *at = writes ? '|' : ' ';
        }
        rule++;
    }
    return true;
}

static char *next_line(char *line) {
    char *end = strchrnul(line, '\n');
    return end + (*end == '\n');
}

void js_remove_rules(char *text) {
    char *above = NULL;
    bool is_ruled = false;
    size_t number = 0;
    for (char *line = text; *line != '\0' && (is_ruled || number++ < LINES_SEARCHED);
         above = line, line = next_line(line)) {
        if (!is_rule(line)) {
            continue;
        }
        bool divides = !is_ruled && above && gives_widths(line, above);
        for (char *row = above; divides && *row != '\0'; row = next_line(row)) {
            (void)(!is_rule(row) && divide(row, line, false) && divide(row, line, true));
        }
        is_ruled = true;
        memset(line, ' ', strcspn(line, "\n"));
    }
    for (char *bar = text; is_ruled && (bar = strstr(bar, DRAWN_BAR));) {
        memcpy(bar, " | ", sizeof DRAWN_BAR - 1);
    }
}
