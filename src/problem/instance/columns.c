#include "problem/instance/columns.h"

#include "base/memory.h"
#include "base/timeline.h"
#include "base/words.h"

#include <ctype.h>
#include <string.h>

enum { LINES_SEARCHED = 100, NAMES_THAT_MAKE_A_HEADER = 3, LONGEST_TITLE = 128 };

/* Words are as plain_title makes them, with a space after each. A title is a stem and an ending. */
#define NUMBERED "id no nr num number "
#define DATED "date time datetime at on "

static const struct {
    const char *name;
    bool needed;
    bool timed; /* its title may end in a unit */
    const char *stems;
    const char *endings;
} known[JS_COLUMN_COUNT] = {
    [JS_COLUMN_JOB] = {"job", true, false,
                       "job order workorder wo productionorder shoporder manufacturingorder ",
                       NUMBERED "name code "},
    [JS_COLUMN_OPERATION] = {"operation", true, false,
                             "operation op oper step sequence seq routingstep task ",
                             NUMBERED "index seq sequence "},
    [JS_COLUMN_MACHINE] = {"machine", true, false,
                           "machine resource workcenter workcentre workstation station equipment ",
                           NUMBERED "name code "},
    [JS_COLUMN_TIME] = {"processing_time", true, true,
                        "processingtime duration processtime proctime runtime operationtime "
                        "machiningtime plannedtime plannedduration standardtime pt ",
                        ""},
    [JS_COLUMN_RELEASE] = {"release", false, true,
                           "release released arrival ready earlieststart orderdate ", DATED},
    [JS_COLUMN_DUE] = {"due", false, true,
                       "due deadline deliverydate promised promisedate requireddate ", DATED},
    [JS_COLUMN_WEIGHT] = {"weight", false, false,
                          "weight importance jobweight priorityweight tardinessweight ", ""},
    [JS_COLUMN_FAMILY] = {"family", false, false,
                          "family productfamily partfamily setupfamily setupgroup ", ""},
    [JS_COLUMN_SETUP] = {"setup_time", false, true, "setuptime setupduration changeovertime ", ""},
    [JS_COLUMN_ACTUAL] = {"actual_time", false, true,
                          "actualtime actualduration actualprocessingtime actualruntime ", ""},
    [JS_COLUMN_URGENT] = {"urgent", false, false, "urgent rush rushorder ", ""},
    [JS_COLUMN_CANCELLED] = {"cancelled_at", false, true,
                             "cancelledat cancelledon canceledat canceledon canceldate canceltime "
                             "cancellationdate cancellationtime ",
                             ""},
};

const char *js_column_name(js_column column) {
    return known[column].name;
}

bool js_is_feature_column(js_column column) {
    return !known[column].needed && column != JS_COLUMN_RELEASE && column != JS_COLUMN_DUE &&
           column != JS_COLUMN_WEIGHT;
}

typedef struct {
    char word[LONGEST_TITLE];
    double unit;
    bool timed; /* it ended in a unit, or in a pattern such as (dd/mm/yyyy) */
} plain_title;

/* "Processing time" and "ProcessingTime" are both "processingtime". */
static plain_title plain_words(const char *title, size_t length) {
    plain_title plain = {0};
    for (size_t i = 0, used = 0; i < length && used + 1 < sizeof plain.word; i++) {
        if (!strchr(" _-#.:\n", title[i])) {
            plain.word[used++] = (char)tolower((unsigned char)title[i]);
        }
    }
    return plain;
}

/* Takes the end off "Duration (min)", "duration_h" and "Due [dd/mm/yyyy]". */
static plain_title without_unit(const char *title) {
    const char *end = strpbrk(title, "([");
    for (const char *at = title; !strpbrk(title, "([") && *at; at++) {
        end = strchr(" _", *at) ? at : end;
    }
    plain_title last = plain_words(end ? end + 1 : "", end ? strcspn(end + 1, ")]") : 0);
    double unit = js_time_unit_seconds(last.word);
    bool timed = end && (unit > 0 || strstr(last.word, "yy") || strstr(last.word, "hh"));
    plain_title plain = plain_words(title, timed ? (size_t)(end - title) : strlen(title));
    plain.unit = unit;
    plain.timed = timed;
    return plain;
}

static bool is_listed(const char *word, const char *list) {
    size_t length = strlen(word);
    for (; *list; list += strcspn(list, " ") + 1) {
        if (strncmp(list, word, length) == 0 && list[length] == ' ') {
            return true;
        }
    }
    return false;
}

/* The title chosen for a column, up to a comma; NULL if none is. */
static const char *choice_for(js_column column, const char *choices) {
    size_t length = strlen(known[column].name);
    for (const char *at = choices; *at; at += strcspn(at, ",")) {
        at += strspn(at, ", ");
        if (strncmp(at, known[column].name, length) == 0 && at[length] == '=') {
            return at + length + 1;
        }
    }
    return NULL;
}

bool js_column_choices_are_sound(const char *choices) {
    size_t count = 1;
    for (const char *at = choices; *at; at++) {
        count += *at == ',';
    }
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        count -= choice_for(column, choices) != NULL;
    }
    return count == 0;
}

/* Where two titles could be one column, the better match is. */
typedef enum { NO_MATCH, SYNONYM, OWN_NAME_AND_MORE, OWN_NAME } match;

static bool is_chosen(const char *title, const char *choice) {
    plain_title wanted = plain_words(choice, strcspn(choice, ","));
    return wanted.word[0] && (strcmp(wanted.word, plain_words(title, strlen(title)).word) == 0 ||
                              strcmp(wanted.word, without_unit(title).word) == 0);
}

static match match_title(const char *title, js_column column, const char *choices) {
    for (js_column other = 0; other < JS_COLUMN_COUNT; other++) {
        const char *choice = choice_for(other, choices);
        if (choice && is_chosen(title, choice)) {
            return other == column ? OWN_NAME : NO_MATCH;
        }
    }
    plain_title plain = without_unit(title);
    if (choice_for(column, choices) || (plain.timed && !known[column].timed)) {
        return NO_MATCH;
    }
    for (const char *stem = known[column].stems; *stem; stem += strcspn(stem, " ") + 1) {
        size_t length = strcspn(stem, " ");
        const char *rest = plain.word + length;
        if (strncmp(plain.word, stem, length) == 0 &&
            (*rest == '\0' || is_listed(rest, known[column].endings))) {
            bool bare = *rest == '\0' && !plain.timed;
            match own = bare ? OWN_NAME : OWN_NAME_AND_MORE;
            return stem == known[column].stems ? own : SYNONYM;
        }
    }
    return NO_MATCH;
}

/* Works on a copy, since reading changes the text. A line that does not parse names nothing. */
static bool is_header(const char *line, char delimiter, const char *choices, bool complete) {
    char *copy = strndup(line, strcspn(line, "\n"));
    js_csv_reader reader = {.path = "", .cursor = copy, .delimiter = delimiter};
    js_error ignored;
    size_t count = copy && js_csv_next(&reader, &ignored) ? reader.count : 0;
    size_t found = 0;
    bool lacking = false;
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        size_t at = 0;
        while (at < count && match_title(reader.fields[at], column, choices) == NO_MATCH) {
            at++;
        }
        found += at < count;
        lacking = lacking || (at == count && known[column].needed);
    }
    js_csv_reader_destroy(&reader);
    free(copy);
    return complete ? !lacking : found >= NAMES_THAT_MAKE_A_HEADER;
}

static bool search(js_csv_reader *reader, char *text, const char *choices, bool complete,
                   bool in_comments) {
    reader->cursor = text;
    reader->next_line = 1;
    for (; reader->cursor && reader->next_line <= LINES_SEARCHED; reader->next_line++) {
        bool wanted = in_comments || reader->cursor[0] != '#';
        for (const char *delimiter = ",;\t|"; wanted && *delimiter; delimiter++) {
            if (is_header(reader->cursor, *delimiter, choices, complete)) {
                reader->delimiter = *delimiter;
                return true;
            }
        }
        char *line_end = strchr(reader->cursor, '\n');
        reader->cursor = line_end ? line_end + 1 : NULL;
    }
    return false;
}

/* Some tools write the header itself as a comment. */
bool js_find_header(js_csv_reader *reader, char *text, const char *choices) {
    return search(reader, text, choices, true, false) ||
           search(reader, text, choices, false, false) || search(reader, text, choices, true, true);
}

static bool is_read(const js_columns *columns, size_t position) {
    bool read = false;
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        read = read || columns->positions[column] == position;
    }
    return read;
}

static bool fail_on_missing(const js_columns *columns, const js_csv_reader *reader,
                            js_column column, js_error *error) {
    const char *missing = known[column].name;
    js_suggestion suggestion = {.typed = missing};
    for (size_t i = 0; i < reader->count; i++) {
        if (!is_read(columns, i) && reader->fields[i][0] != '\0') {
            js_suggestion_offer(&suggestion, reader->fields[i]);
        }
    }
    if (suggestion.nearest &&
        (js_suggestion_close_hint(&suggestion).text[0] != '\0' ||
         strcasestr(missing, suggestion.nearest) || strcasestr(suggestion.nearest, missing))) {
        return JS_FAIL_IN_RECORD(reader, error,
                                 "the header has no column '%s'; if that is '%.64s', rename it "
                                 "or add --columns '%s=%.64s'",
                                 missing, suggestion.nearest, missing, suggestion.nearest);
    }
    return JS_FAIL_IN_RECORD(reader, error,
                             "the header has no column '%s'; --columns %s=TITLE says which it is",
                             missing, missing);
}

static bool place_column(js_columns *columns, const js_csv_reader *reader, js_column column,
                         const char *choices, match least, js_error *error) {
    match best = NO_MATCH;
    const char *other = NULL;
    columns->positions[column] = JS_NO_POSITION;
    for (size_t i = 0; i < reader->count; i++) {
        match found = match_title(reader->fields[i], column, choices);
        found = found >= least ? found : NO_MATCH;
        if (found > best) {
            best = found;
            other = NULL;
            columns->positions[column] = i;
            columns->titles[column] = reader->fields[i];
            columns->units[column] = known[column].timed ? without_unit(reader->fields[i]).unit : 0;
        } else if (found == best && found != NO_MATCH) {
            other = reader->fields[i];
        }
    }
    const char *choice = choice_for(column, choices);
    if (choice && strcspn(choice, ",") > 0 && best == NO_MATCH) {
        return JS_FAIL_IN_RECORD(reader, error, "the header has no column '%.*s'",
                                 (int)js_min_size(strcspn(choice, ","), 64), choice);
    }
    if (other && best == OWN_NAME) {
        return JS_FAIL_IN_RECORD(reader, error, "the header has the column '%s' twice",
                                 known[column].name);
    }
    return !other || JS_FAIL_IN_RECORD(reader, error,
                                       "both '%.64s' and '%.64s' could be the column '%s'; "
                                       "choose with --columns '%s=%.64s'",
                                       columns->titles[column], other, known[column].name,
                                       known[column].name, columns->titles[column]);
}

static void note_unread(const js_columns *columns, const js_csv_reader *reader, js_text *notes) {
    size_t unread = 0;
    for (size_t i = 0; i < reader->count; i++) {
        if (!is_read(columns, i) && reader->fields[i][0] != '\0') {
            js_text_add(notes, unread++ == 0 ? "columns not read: '" : "', '");
            js_text_add_printable(notes, reader->fields[i]);
        }
    }
    js_text_add(notes, unread > 0 ? "'; --columns NAME=TITLE reads one\n" : "");
}

static void note_features(const js_columns *columns, js_text *notes) {
    size_t count = 0;
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        if (js_is_feature_column(column) && columns->titles[column]) {
            js_text_printf(notes, "%s%s", count++ == 0 ? "also reading " : ", ",
                           known[column].name);
        }
    }
    js_text_add(notes, count > 0 ? "\n" : "");
}

/* A file with the plain format's own seven titles may have any other columns. So that those keep
 * being ignored, a feature's column needs its own name there, unless a shop file asks for more. */
bool js_columns_read(js_columns *columns, js_csv_reader *reader, const char *choices, bool has_shop,
                     js_text *notes, js_error *error) {
    bool ok = js_csv_next(reader, error);
    bool plain = !has_shop;
    *columns = (js_columns){.width = reader->count};
    for (js_column column = 0; ok && column < JS_COLUMN_COUNT; column++) {
        if (!js_is_feature_column(column)) {
            ok = place_column(columns, reader, column, choices, SYNONYM, error);
            const char *title = columns->titles[column];
            plain = plain && title && match_title(title, column, "") == OWN_NAME;
        }
    }
    for (js_column column = 0; ok && column < JS_COLUMN_COUNT; column++) {
        ok = !js_is_feature_column(column) ||
             place_column(columns, reader, column, choices, plain ? OWN_NAME : SYNONYM, error);
    }
    for (js_column column = 0; ok && column < JS_COLUMN_COUNT; column++) {
        ok = !known[column].needed || columns->titles[column] ||
             fail_on_missing(columns, reader, column, error);
    }
    if (ok) {
        note_features(columns, notes);
        note_unread(columns, reader, notes);
    }
    return ok;
}
