#include "problem/job_file/title.h"

#include "base/memory.h"
#include "base/timeline.h"
#include "format/name_index.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WORDS = 24, LONGEST_WORD = 48 };

#define PIECE_WORDS "piece pieces pc pcs pce part parts unit units item items ea each stk st stück "
#define PER_WORDS "/ per pro je "
#define SHORT_WORKING_DAYS "wd wds bd at "

typedef struct {
    char text[MOST_WORDS + 2][LONGEST_WORD]; /* those after the last are empty */
    bool is_measure[MOST_WORDS + 2];
    bool in_brackets[MOST_WORDS + 2];
    size_t count;
} word_list;

bool js_word_is_listed(const char *word, const char *list) {
    size_t length = strlen(word);
    for (; *list; list += strcspn(list, " ") + 1) {
        if (strncmp(list, word, length) == 0 && list[length] == ' ') {
            return true;
        }
    }
    return false;
}

bool js_title_has_any(const js_title *title, const char *list) {
    for (; *list; list += strcspn(list, " ") + 1) {
        char word[LONGEST_WORD];
        snprintf(word, sizeof word, " %.*s ", (int)strcspn(list, " "), list);
        if (strstr(title->spaced, word)) {
            return true;
        }
    }
    return false;
}

bool js_title_has_only(const js_title *title, const char *list) {
    for (const char *at = title->spaced; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        char word[LONGEST_WORD];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(at, " "), at);
        if (!js_word_is_listed(word, list)) {
            return false;
        }
    }
    return true;
}

double js_unit_within(const js_title *title) {
    /* A space ends the word. The names are long enough to be part of no other. */
    static const struct {
        const char *part;
        double seconds;
    } parts[] = {{"stunde", 3600},   {"hours", 3600},     {"hrs ", 3600},  {"uren ", 3600},
                 {"timmar", 3600},   {" i timer ", 3600}, {"tunti", 3600}, {"godzin", 3600},
                 {"小时", 3600},     {"小時", 3600},      {"minut", 60},   {"mins ", 60},
                 {"分钟", 60},       {"分鐘", 60},        {"間分", 60},    {"毫秒", 0.001},
                 {"millise", 0.001}, {"sekund", 1},       {"seconds", 1},  {"secs ", 1},
                 {"秒", 1},          {"days ", JS_DAY},   {"天 ", JS_DAY}, {"天数", JS_DAY}};
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        if (strstr(title->spaced, parts[i].part)) {
            return parts[i].seconds;
        }
    }
    return 0;
}

double js_unit_seconds(const char *word) {
    static const struct {
        double seconds;
        const char *names;
    } others[] = {
        {0.001, "ms msec millis milliseconds 毫秒 "},
        {1, "sek sekunden sekunde sekund sekunder secondes segundos seg secondi seconden saniye "
            "sn 秒 秒钟 초 сек секунды "},
        {60, "minuten minutos minuti minuty minut minuter minutter mn dakika dk menit 分 分钟 分鐘 "
             "분 мин минуты "},
        {3600, "stunden stunde heures heure horas hora ore hur uur uren godz godziny timmar hod "
               "hodiny saat 小时 小時 시간 ч час часы "},
        {JS_DAY, "tage jours días dias giorni dagen dagar dni gün 天 дни "},
        {JS_WEEK, "weeks wks wochen semaines semanas 周 "},
    };
    double seconds = js_time_unit_seconds(word);
    for (size_t i = 0; seconds == 0 && i < JS_COUNT(others); i++) {
        seconds = js_word_is_listed(word, others[i].names) ? others[i].seconds : 0;
    }
    return seconds;
}

static bool is_in_word(const char *at) {
    return strncmp(at, "\u00A0", 2) != 0 &&
           (isalnum((unsigned char)*at) || (unsigned char)*at >= 0x80 || *at == '%');
}

/* In "RunTime", "JOBNumber" and "100pcs". */
static bool begins_word(const char *at) {
    unsigned char before = (unsigned char)at[-1];
    bool capital = isupper((unsigned char)*at);
    return (capital && islower(before)) || (isdigit(before) && isalpha((unsigned char)*at)) ||
           (capital && isupper(before) && islower((unsigned char)at[1]) &&
            islower((unsigned char)at[2]));
}

static void split(word_list *words, const char *text) {
    js_text folded = {0};
    bool in_brackets = false;
    for (const char *at = text; *at != '\0' && words->count < MOST_WORDS;) {
        size_t length = *at == '/' || is_in_word(at);
        while (length > 0 && *at != '/' && is_in_word(at + length) && !begins_word(at + length)) {
            length++;
        }
        in_brackets = strchr("([", *at) || (in_brackets && !strchr(")]", *at));
        if (length > 0) {
            words->in_brackets[words->count] = in_brackets;
            char *word = words->text[words->count++];
            snprintf(word, LONGEST_WORD, "%.*s", (int)length, at);
            js_name_key(word, JS_ANY_CASE_AND_SPACES, &folded);
            snprintf(word, LONGEST_WORD, "%s", js_text_string(&folded));
        }
        at += length > 0 ? length : 1 + (strncmp(at, "\u00A0", 2) == 0);
    }
    js_text_destroy(&folded);
}

/* Such as hh:mm, min:sec and dd/mm/yyyy. */
static bool take_pattern(word_list *words, const js_title *title, const char *text,
                         js_measure *measure) {
    bool has_hours = strstr(title->whole, "hhm") || strcasestr(text, "h:m");
    bool has_seconds =
        strstr(title->whole, "mmss") || strcasestr(text, "m:s") || strcasestr(text, "min:s");
    if (!has_hours && !has_seconds && !strstr(title->whole, "yy")) {
        return false;
    }
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->text[i];
        bool ends_pattern = js_word_is_listed(words->text[i + 1], PIECE_WORDS);
        words->is_measure[i] = word[strspn(word, "dmyhs")] == '\0' || js_unit_seconds(word) > 0 ||
                               (word[0] == '/' && !ends_pattern) || strcmp(word, "in") == 0;
    }
    measure->clock = has_seconds ? JS_MINUTES_AND_SECONDS : JS_ANY_CLOCK;
    measure->clock = has_hours ? JS_HOURS_AND_MINUTES : measure->clock;
    return true;
}

/* "per piece", "/100 pcs", "per lot", and the rate "pcs/h". */
static void take_per(word_list *words, size_t at, js_measure *measure) {
    size_t last = at + 1;
    const char *next = words->text[last];
    double count = next[strspn(next, "0123456789")] == '\0' ? strtod(next, NULL) : 0;
    if (js_unit_seconds(next) > 0) {
        *measure = (js_measure){.unit = js_unit_seconds(next), .pieces = 1, .is_rate = true};
        at -= at > 0 && js_word_is_listed(words->text[at - 1], PIECE_WORDS);
    } else if (count > 0) {
        measure->pieces = count;
        last += js_word_is_listed(words->text[last + 1], PIECE_WORDS);
    } else if (js_word_is_listed(next, PIECE_WORDS)) {
        measure->pieces = 1;
    } else if (!js_word_is_listed(next, "lot batch order job operation op ")) {
        return;
    }
    for (; at <= last; at++) {
        words->is_measure[at] = true;
    }
}

/* "Min qty" and "Second operation" name no unit, and neither does the s of "Operator's time". */
static bool is_unit_at(const word_list *words, size_t at) {
    const char *word = words->text[at];
    bool closes = at + 1 == words->count || words->is_measure[at + 1];
    return !words->is_measure[at] && js_unit_seconds(word) > 0 &&
           (closes ||
            (word[1] != '\0' && (at > 0 || js_word_is_listed(word, "hours hrs minutes mins "))));
}

/* How many words from `at` on say "working days". "Released at" does not, but "Wait (AT)" does. */
static size_t working_days_at(const word_list *words, size_t at, const char *text) {
    const char *word = words->text[at];
    const char *next = words->text[at + 1];
    if ((js_word_is_listed(word, "working work business ") &&
         js_word_is_listed(next, "day days ")) ||
        (js_unit_seconds(word) == JS_DAY &&
         js_word_is_listed(next, "ouvrés ouvrables laborables hábiles lavorativi "))) {
        return 2;
    }
    if (at > 0 && next[0] == '\0' && js_word_is_listed(word, SHORT_WORKING_DAYS)) {
        const char *before = words->text[at - 1];
        return strpbrk(text, "([") || strstr(before, "zeit") ||
               js_word_is_listed(before, "in time leadtime duration dauer wait after ");
    }
    return js_word_is_listed(word, "workdays workday workingdays businessdays arbeitstage "
                                   "arbeitstagen arbeitstag werktage werktagen werkdagen ");
}

static void take_working_days(word_list *words, const char *text, js_measure *measure) {
    for (size_t at = 0; at < words->count; at++) {
        size_t count = working_days_at(words, at, text);
        if (count > 0) {
            words->is_measure[at] = words->is_measure[at + count - 1] = true;
            words->is_measure[at - (at > 0 && strcmp(words->text[at - 1], "in") == 0)] = true;
            measure->in_working_days = true;
        }
    }
}

/* "Std" ends a German title as its hours, and an English one as its standard. */
static bool ends_in_std(const word_list *words) {
    return words->count > 0 && strcmp(words->text[words->count - 1], "std") == 0;
}

static js_measure take_measure(word_list *words, const js_title *title, const char *text) {
    js_measure measure = {0};
    take_pattern(words, title, text, &measure);
    for (size_t at = 0; at < words->count; at++) {
        if (!words->is_measure[at] && js_word_is_listed(words->text[at], PER_WORDS)) {
            take_per(words, at, &measure);
        } else if (at > 0 && strcmp(words->text[at], "each") == 0) {
            words->is_measure[at] = true;
            measure.pieces = 1;
        }
    }
    take_working_days(words, text, &measure);
    for (size_t at = words->count; at-- > 0 && measure.unit == 0 && !measure.in_working_days;) {
        if (is_unit_at(words, at)) {
            measure.unit = js_unit_seconds(words->text[at]);
            words->is_measure[at] = true;
            words->is_measure[at - (at > 0 && strcmp(words->text[at - 1], "in") == 0)] = true;
        }
    }
    if (measure.unit == 0 && ends_in_std(words) &&
        (strstr(title->whole, "zeit") || strstr(title->whole, "dauer"))) {
        size_t at = words->count - 1;
        measure.unit = 3600;
        words->is_measure[at] = true;
        words->is_measure[at - (at > 0 && strcmp(words->text[at - 1], "in") == 0)] = true;
    }
    for (size_t at = 0; at < words->count; at++) {
        measure.timed |= words->is_measure[at];
    }
    return measure;
}

static void append(char *text, size_t room, const char *word, const char *after) {
    size_t used = strlen(text);
    snprintf(text + used, room - used, "%s%s", word, after);
}

/* East Asian text has wide brackets of its own. */
static void narrow_brackets(char *text) {
    static const char *const wide[] = {"（", "）", "【", "】", "［", "］"};
    for (size_t i = 0; i < JS_COUNT(wide); i++) {
        for (char *at = text; (at = strstr(at, wide[i]));) {
            memcpy(at, i % 2 == 0 ? " ( " : " ) ", strlen(wide[i]));
        }
    }
}

/* Beside a known unit, only a number or a word such as "industrial" makes it another. */
static bool may_be_unit(const char *word, const js_title *title) {
    js_measure measure = title->measure;
    if (measure.unit > 0 || measure.in_working_days || measure.clock != JS_ANY_CLOCK) {
        return (isdigit((unsigned char)word[0]) && strcmp(word, "24") != 0) ||
               js_word_is_listed(word, "industrial industrie centi hundredths tenths ");
    }
    if (strcmp(word, "t") == 0) { /* the symbol of a time, or Nordic hours */
        return !strstr(title->whole, "time") && !strstr(title->whole, "duration");
    }
    return !js_word_is_listed(word, "/ plan planned standard est estimated expected actual total "
                                    "net gross avg average mean target nominal optional required "
                                    "soll ist calc calculated decimal operation operations op "
                                    "setup run machine labor labour time unit units tu in of incl "
                                    "excl with without per p pt ");
}

js_flag_title js_title_in_flag(const char *text) {
    js_flag_title title;
    snprintf(title.text, sizeof title.text, "%s", text);
    for (char *at = title.text; *at != '\0'; at++) {
        if (strchr(",'+=!", *at) || iscntrl((unsigned char)*at)) {
            *at = ' ';
        }
    }
    return title;
}

js_title js_title_of(const char *text, size_t length) {
    char copy[JS_LONGEST_TITLE + 2] = "";
    memcpy(copy, text, js_min_size(length, JS_LONGEST_TITLE - 1));
    word_list words = {0};
    js_title title = {.spaced = " "};
    if (strpbrk(copy, "\xE3\xEF")) {
        narrow_brackets(copy);
    }
    split(&words, copy);
    for (size_t i = 0; i < words.count; i++) {
        append(title.whole, sizeof title.whole, words.text[i], "");
    }
    title.measure = take_measure(&words, &title, copy);
    for (size_t i = 0; i < words.count; i++) {
        bool is_short_form =
            i + 1 == words.count && ends_in_std(&words) && strcasestr(copy, "std.");
        if (!words.is_measure[i] && (words.in_brackets[i] || is_short_form) &&
            title.aside[0] == '\0' && may_be_unit(words.text[i], &title)) {
            memcpy(title.aside, words.text[i], sizeof title.aside);
        }
        if (!words.is_measure[i]) {
            append(title.joined, sizeof title.joined, words.text[i], "");
            append(title.spaced, sizeof title.spaced, words.text[i], " ");
        }
    }
    return title;
}

bool js_measure_parse(const char *text, js_measure *measure) {
    js_title title = js_title_of(text, strlen(text));
    *measure = title.measure;
    if (strcmp(title.whole, "std") == 0) { /* Stunden; in a title it is "standard" */
        *measure = (js_measure){.unit = 3600, .timed = true};
        return true;
    }
    if (js_word_is_listed(title.whole, SHORT_WORKING_DAYS)) {
        *measure = (js_measure){.timed = true, .in_working_days = true};
        return true;
    }
    return title.joined[0] == '\0' &&
           (measure->unit > 0 || measure->in_working_days || measure->clock != JS_ANY_CLOCK);
}
