/* Tables with a pair of columns for each step: its machine, and its time. A machine's number would
 * pass for a time, so titles that only look like pairs have to be settled by the user. */
#include "problem/job_file/columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

js_title js_stem_of(const js_title *title) {
    js_title stem = *title;
    stem.joined[strcspn(stem.joined, DIGITS)] = '\0';
    return stem;
}

/* What follows the number in "Op1 Machine". */
static js_title tail_of(const js_title *title) {
    js_title tail = js_stem_of(title);
    const char *rest = title->joined + strlen(tail.joined);
    rest += strspn(rest, DIGITS);
    if (js_word_is_listed(tail.joined, "o op oper operation step stage task ")) {
        memcpy(tail.joined, rest, strlen(rest) + 1);
    }
    return tail;
}

bool js_says_machine(const js_title *title) {
    js_title tail = tail_of(title);
    return js_match_title(&tail, JS_COLUMN_MACHINE) || js_word_is_listed(tail.joined, "m ");
}

/* The unit of "Hrs1", or 0. */
static double unit_in_stem(const js_title *title) {
    js_title stem = js_stem_of(title);
    return strlen(stem.joined) > 1 ? js_unit_seconds(stem.joined) : 0;
}

static js_pair_part part_by_words(const js_title *title) {
    js_title tail = tail_of(title);
    if (js_says_machine(title)) {
        return JS_MACHINE_OF_PAIR;
    }
    return js_match_title(&tail, JS_COLUMN_TIME) || js_match_title(&tail, JS_COLUMN_PIECE_TIME) ||
                   js_word_is_listed(tail.joined, "t p d ") || unit_in_stem(title) > 0
               ? JS_TIME_OF_PAIR
               : JS_UNPAIRED;
}

/* The "first" of "First machine". It is empty unless the title has one of those words. */
static js_title label_beside(const js_title *title, const char *words) {
    js_title label = {0};
    const char *at = js_title_has_any(title, words) ? title->spaced : "";
    for (size_t used = 0; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        char *word = label.joined + used;
        snprintf(word, sizeof label.joined - used, "%.*s", (int)strcspn(at, " "), at);
        used += js_word_is_listed(word, words) ? 0 : strlen(word);
        label.joined[used] = '\0';
    }
    return label;
}

/* "Machine A" and "Time A" are a pair without a number. */
static void mark_labelled_pair(js_heading *machine, js_heading *time) {
    js_title label = label_beside(&machine->title, "machine resource workcenter workcentre wc ");
    if (label.joined[0] != '\0' && machine->chosen == JS_COLUMN_COUNT &&
        strcmp(label.joined, label_beside(&time->title, "time duration ").joined) == 0) {
        machine->in_pair = JS_MACHINE_OF_PAIR;
        time->in_pair = JS_TIME_OF_PAIR;
    }
}

static const char *number_in(const js_heading *heading) {
    return strpbrk(heading->title.whole, DIGITS);
}

/* Their titles are the same but for a number. */
static bool are_kin(const js_heading *a, const js_heading *b) {
    const char *x = number_in(a);
    const char *y = number_in(b);
    return x && y && x - a->title.whole == y - b->title.whole &&
           strncmp(a->title.whole, b->title.whole, (size_t)(x - a->title.whole)) == 0 &&
           strcmp(x + strspn(x, DIGITS), y + strspn(y, DIGITS)) == 0;
}

static js_heading *chosen_with_number(const js_header *header, js_column column) {
    for (js_heading *h = header->headings; h < header->headings + header->width; h++) {
        if (h->chosen == column && number_in(h)) {
            return h;
        }
    }
    return NULL;
}

void js_mark_pairs(js_columns *columns, const char *choices) {
    js_header *header = &columns->header;
    js_heading *machine = chosen_with_number(header, JS_COLUMN_MACHINE);
    js_heading *time = chosen_with_number(header, JS_COLUMN_TIME);
    if (js_has_choice(choices, JS_COLUMN_TIME, "*")) {
        return;
    }
    columns->has_chosen_pairs = machine && time && strstr(choices, "=*");
    if (columns->has_chosen_pairs) {
        machine->chosen = time->chosen = JS_COLUMN_COUNT;
    }
    for (js_heading *h = header->headings; h < header->headings + header->width; h++) {
        if (h->chosen != JS_COLUMN_COUNT) {
            continue;
        }
        if (!columns->has_chosen_pairs) {
            h->in_pair = part_by_words(&h->title);
            if (h > header->headings) {
                mark_labelled_pair(h - 1, h);
            }
        } else if (are_kin(h, machine)) {
            h->in_pair = JS_MACHINE_OF_PAIR;
        } else if (are_kin(h, time)) {
            h->in_pair = JS_TIME_OF_PAIR;
            h->title.measure = h->title.measure.timed ? h->title.measure : time->title.measure;
        }
    }
}

/* M1, M2, T1 and T2 could be four machines, unless they take turns or M1 holds no times. */
bool js_has_pairs(const js_columns *columns) {
    size_t machines = 0;
    size_t times = 0;
    bool take_turns = true;
    bool are_words = true;
    double most = 0;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        if (heading->in_pair == JS_MACHINE_OF_PAIR) {
            take_turns &= machines++ <= times;
            most = fmax(most, heading->cells.most);
        } else if (heading->in_pair == JS_TIME_OF_PAIR) {
            times++;
            are_words &= strlen(tail_of(&heading->title).joined) != 1;
        }
    }
    return machines > 1 && machines == times &&
           (take_turns || are_words || most <= (double)times || columns->has_chosen_pairs);
}

void js_place_pairs(js_columns *columns) {
    js_heading *headings = columns->header.headings;
    for (size_t time = 0, machine = 0; time < columns->header.width; time++) {
        js_measure *measure = &headings[time].title.measure;
        if (headings[time].in_pair != JS_TIME_OF_PAIR) {
            continue;
        }
        while (headings[machine].in_pair != JS_MACHINE_OF_PAIR) {
            machine++;
        }
        if (!measure->timed) {
            measure->unit = unit_in_stem(&headings[time].title);
            measure->timed = measure->unit > 0;
        }
        columns->meanings[time] = columns->meanings[machine] = JS_COLUMN_MACHINE;
        headings[machine].names_machines = true;
        headings[time].machine_column = ++machine;
    }
}

static bool holds_names(const js_heading *heading) {
    const js_cell_counts *cells = &heading->cells;
    return 2 * (cells->numbers + cells->clocks + cells->durations + cells->dates) < cells->filled;
}

/* The next column from `from` on that has a number in its title, and is of that kin or not. */
static const js_heading *next_numbered(const js_columns *columns, const js_heading *from,
                                       const js_heading *kin, bool is_kin) {
    const js_header *header = &columns->header;
    for (const js_heading *h = from; h < header->headings + header->width; h++) {
        js_column meaning = columns->meanings[h - header->headings];
        if ((meaning == JS_COLUMN_COUNT || meaning == JS_COLUMN_MACHINE) && number_in(h) &&
            (!kin || are_kin(h, kin) == is_kin)) {
            return h;
        }
    }
    return NULL;
}

/* They have the same number, and are filled in the same rows. */
static bool go_together(const js_heading *a, const js_heading *b) {
    return a && b && strtol(number_in(a), NULL, 10) == strtol(number_in(b), NULL, 10) &&
           (a->cells.filled == b->cells.filled || holds_names(a) != holds_names(b));
}

bool js_may_have_pairs(const js_columns *columns, const js_heading **machine,
                       const js_heading **time) {
    const js_heading *a = next_numbered(columns, columns->header.headings, NULL, true);
    const js_heading *b = a ? next_numbered(columns, a, a, false) : NULL;
    if (!a || !b || !go_together(a, b)) {
        return false;
    }
    const js_heading *second = next_numbered(columns, a + 1, a, true);
    bool is_turned = holds_names(b) || a->in_pair == JS_TIME_OF_PAIR;
    *machine = is_turned ? b : a;
    *time = is_turned ? a : b;
    bool says_time =
        (*time)->in_pair == JS_TIME_OF_PAIR && strlen(js_stem_of(&(*time)->title).joined) > 1;
    return go_together(second, next_numbered(columns, b + 1, b, true)) &&
           (b < second || holds_names(a) != holds_names(b) || says_time);
}
