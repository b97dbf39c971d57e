#include "problem/job_file/duration.h"

#include "base/date.h"
#include "base/number.h"
#include "problem/job_file/title.h"

#include <ctype.h>
#include <string.h>

static void skip_spaces(const char **at) {
    while (**at == ' ' || **at == ',' || strncmp(*at, "\u00A0", 2) == 0) {
        *at += (unsigned char)**at < 0x80 ? 1 : 2;
    }
}

/* In 1,500 or 1.500 the mark could group thousands, so those are not taken. */
static bool take_amount(const char **at, double *amount) {
    char digits[32] = "";
    size_t length = strspn(*at, "0123456789.,");
    if (length == 0 || length >= sizeof digits) {
        return false;
    }
    char *mark = strpbrk(memcpy(digits, *at, length), ".,");
    if (mark) {
        *mark = '.';
    }
    *at += length;
    return !(mark && digits[0] != '0' && strlen(mark) == 4) && js_number_parse(digits, amount);
}

static double take_unit(const char **at) {
    char word[16] = "";
    for (size_t i = 0; i + 1 < sizeof word && isalpha((unsigned char)**at); i++) {
        word[i] = (char)tolower((unsigned char)*(*at)++);
    }
    *at += **at == '.';
    if (strcmp(word, "dt") == 0) { /* in P1DT2H */
        return JS_DAY;
    }
    return strcmp(word, "std") == 0 ? 3600 : js_unit_seconds(word);
}

bool js_written_duration_parse(const char *text, js_written_duration *duration) {
    *duration = (js_written_duration){0};
    if (text[0] == 'P' && strpbrk(text, "TD")) { /* without either, M would be months */
        text += text[1] == 'T' ? 2 : 1;
    }
    for (size_t parts = 0; *text != '\0'; parts++) {
        double amount = 0;
        if (js_clock_parse(text, &amount)) {
            duration->seconds += amount;
            duration->unit = 0;
            duration->has_two_parts = parts == 0 && strchr(text, ':') == strrchr(text, ':');
            return true;
        }
        bool has_amount = take_amount(&text, &amount);
        skip_spaces(&text);
        double unit = has_amount ? take_unit(&text) : 0;
        if (unit == 0) {
            return false;
        }
        skip_spaces(&text);
        duration->seconds += amount * unit;
        duration->unit = parts == 0 ? unit : 0;
        if (*text == '\0') {
            return true;
        }
    }
    return false;
}

bool js_means_nothing(const char *cell) {
    if (cell[0] == '\0' || isdigit((unsigned char)cell[0])) {
        return cell[0] == '\0';
    }
    return js_word_is_listed(cell, "- -- – — n/a N/A NA NaT NULL null None \\N ");
}
