#include "format/xlsx_number_format.h"

#include "base/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_SECTIONS = 4, LONGEST_PATTERN = 255 };

/* In a pattern, these stand for a digit that is 0 if the value has none, one that is then left out,
 * and the whole value. XML cannot hold them. */
enum { PADDED_DIGIT = 1, DIGIT, VALUE };
#define PLACES "\1\2\3"

typedef struct {
    js_number_style style;
    char relation[3]; /* of its condition, such as <=; or "" */
    double bound;
    bool shows_value;
    bool is_for_text;
} section;

struct js_cell_format {
    section sections[MOST_SECTIONS];
    size_t count; /* of those for numbers, which come first */
};

typedef struct {
    section *section;
    char pattern[LONGEST_PATTERN + 1];
    size_t length;
    bool past_whole_part;
    bool has_day;
} parser;

static const js_number_style as_it_is;

/* The ids are those of ECMA-376, part 1, 18.8.30, with the East Asian and Thai ones. */
const char *js_built_in_format(long id) {
    if (id == 47 || id == 80) {
        return "mm:ss.0";
    }
    if (id == 22 || id == 77) {
        return "d h";
    }
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || id == 45 || id == 46 || id == 75 ||
        id == 76 || id == 78 || id == 79) {
        return "h";
    }
    bool is_date = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ||
                   (id >= 71 && id <= 81);
    return is_date ? "d" : "General";
}

static void add(parser *p, const char *bytes, size_t count) {
    if (p->length + count <= LONGEST_PATTERN) {
        memcpy(p->pattern + p->length, bytes, count);
        p->length += count;
    }
}

/* Returns its length in UTF-8. */
static size_t add_letter(parser *p, const char *at, bool is_shown) {
    size_t length = 1;
    while (((unsigned char)at[length] & 0xC0) == 0x80) {
        length++;
    }
    add(p, at, is_shown ? length : 0);
    return length;
}

static void add_place(parser *p, char place) {
    p->section->shows_value = true;
    add(p, &place, !p->past_whole_part);
}

/* A condition, a colour, a locale, or elapsed time such as [h]. */
static void take_brackets(parser *p, const char *inside) {
    section *s = p->section;
    size_t signs = strspn(inside, "<=>");
    if (signs == 1 || signs == 2) {
        const char *bound = inside + signs + strspn(inside + signs, " ");
        memcpy(s->relation, inside, signs);
        (void)js_number_scan(bound + (*bound == '-'), &s->bound);
        s->bound *= *bound == '-' ? -1 : 1;
    } else if (*inside != ']' && inside[strspn(inside, "hHmMsS")] == ']') {
        s->style.kind = JS_SHOWS_DATE;
        s->style.has_clock = s->shows_value = true;
    }
}

/* The next three return how many bytes they have taken, or 0. */
static size_t take_literal(parser *p, const char *at) {
    if (*at == '"' || *at == '[') {
        size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
        if (*at == '"') {
            add(p, at + 1, length);
        } else {
            take_brackets(p, at + 1);
        }
        return 1 + length + (at[1 + length] != '\0');
    }
    bool takes_letter = strchr("\\_*", *at) && at[1] != '\0'; /* the last two only fill space */
    return takes_letter ? 1 + add_letter(p, at + 1, *at == '\\') : 0;
}

/* After a digit such a letter is itself, as in 0.0 h. */
static size_t take_date_part(parser *p, const char *at) {
    js_number_style *style = &p->section->style;
    int letter = tolower((unsigned char)*at);
    if (style->kind == JS_SHOWS_NUMBER && (p->section->shows_value || !strchr("dymhs", letter))) {
        return 0;
    }
    style->kind = JS_SHOWS_DATE;
    p->section->shows_value = true;
    p->has_day |= letter == 'd' || letter == 'y';
    style->has_clock |= letter == 'h' || letter == 's';
    style->has_fraction |= letter == 's' && at[1] == '.';
    return 1;
}

static size_t take_number_part(parser *p, const char *at) {
    section *s = p->section;
    bool follows_digit = s->shows_value && strchr("0#?,.", at[-1]);
    if (strncasecmp(at, "General", 7) == 0 || *at == '@') {
        s->is_for_text = *at == '@';
        add_place(p, VALUE);
        return *at == '@' ? 1 : 7;
    }
    if (follows_digit && (*at == '/' || (strchr("Ee", *at) && strspn(at + 1, "+-") > 0))) {
        p->length = strcspn(p->pattern, PLACES); /* a fraction or an exponent */
        memset(p->pattern + p->length, 0, sizeof p->pattern - p->length);
        add(p, &(char){VALUE}, 1);
        p->past_whole_part = true;
        return 1 + strspn(at + 1, "+-0123456789");
    }
    if (strchr("0#?", *at)) {
        add_place(p, *at == '0' ? PADDED_DIGIT : DIGIT);
    } else if (*at == '.' && !p->past_whole_part && (follows_digit || strspn(at + 1, "0#?") > 0)) {
        if (!s->shows_value) {
            add_place(p, DIGIT);
        }
        p->past_whole_part = true;
    } else if (*at == ',' && follows_digit) {
        s->style.scale /= strspn(at + 1, "0#?") > 0 ? 1 : 1000;
    } else if (*at == '%') {
        s->style.scale *= 100;
    } else {
        return 0;
    }
    return 1;
}

/* Spaces and a sign say nothing, nor does the dash that accountants write for 0. */
static bool says_more_than_the_value(const parser *p) {
    const char *pattern = p->pattern;
    const char *places = pattern + strspn(pattern, " -(");
    const char *rest = places + strspn(places, "\2\3");
    rest += *rest == PADDED_DIGIT;
    return p->section->style.kind == JS_SHOWS_NUMBER && p->section->style.least_digits == 0 &&
           rest[strspn(rest, " -)")] != '\0';
}

/* Returns what follows the section, or NULL on failure. */
static const char *parse_section(section *s, const char *at, js_pool *pool, js_error *error) {
    parser p = {.section = s};
    s->style.scale = 1;
    while (*at != '\0' && *at != ';') {
        size_t taken = take_literal(&p, at);
        taken = taken > 0 ? taken : take_date_part(&p, at);
        taken = taken > 0 ? taken : take_number_part(&p, at);
        at += taken > 0 ? taken : add_letter(&p, at, true);
    }
    s->style.kind = s->style.has_clock && !p.has_day ? JS_SHOWS_TIME : s->style.kind;
    if (says_more_than_the_value(&p)) {
        s->style.pattern = js_pool_string(pool, p.pattern, error);
        return s->style.pattern ? at : NULL;
    }
    return at;
}

const js_cell_format *js_cell_format_parse(const char *code, js_pool *pool, js_error *error) {
    js_cell_format *format = js_pool_array(pool, 1, sizeof *format, error);
    if (!format) {
        return NULL;
    }
    size_t zeros = strspn(code, "0");
    format->sections->style.least_digits = code[zeros] == '\0' && zeros < 20 ? (int)zeros : 0;
    for (section *s = format->sections;; s++) {
        code = parse_section(s, code, pool, error);
        if (!code) {
            return NULL;
        }
        if (!s->shows_value && format->sections->style.kind != JS_SHOWS_NUMBER) {
            s->style = format->sections->style; /* a time that is hidden is still one */
        }
        if (s->is_for_text || format->count == MOST_SECTIONS - 1) {
            return format;
        }
        format->count++;
        if (*code++ == '\0') {
            return format;
        }
    }
}

static bool applies(const js_cell_format *format, size_t index, double number) {
    const section *s = &format->sections[index];
    const char *usual = format->count == 2 ? ">=" : ">";
    const char *relation = index == 0 ? usual : "<";
    relation = s->relation[0] != '\0' ? s->relation : relation;
    return strchr(relation, "<=>"[1 + (number > s->bound) - (number < s->bound)]) != NULL;
}

const js_number_style *js_style_of_number(const js_cell_format *format, double number) {
    if (!format || format->count == 0) {
        return js_style_of_text(format);
    }
    for (size_t i = 0; i < format->count; i++) {
        bool takes_the_rest = i + 1 == format->count && format->sections[i].relation[0] == '\0';
        if (takes_the_rest || applies(format, i, number)) {
            return &format->sections[i].style;
        }
    }
    return format->sections->style.kind == JS_SHOWS_NUMBER ? &as_it_is : &format->sections->style;
}

const js_number_style *js_style_of_text(const js_cell_format *format) {
    return format && format->sections[format->count].is_for_text
               ? &format->sections[format->count].style
               : &as_it_is;
}

/* The digits fill their places from the right, and the first place takes all that are left over. */
void js_add_styled(js_text *text, const js_number_style *style, const char *value) {
    size_t digits = strspn(value, "0123456789");
    size_t places = 0;
    for (const char *at = style->pattern; *at != '\0'; at++) {
        places += strchr(PLACES, *at) != NULL;
    }
    for (const char *at = style->pattern; *at != '\0'; at++) {
        if (!strchr(PLACES, *at)) {
            js_text_add_bytes(text, at, 1);
        } else if (--places == 0) {
            js_text_add(text, value);
        } else if (digits > places) {
            js_text_add_bytes(text, value, digits - places);
            value += digits - places;
            digits = places;
        } else if (*at == PADDED_DIGIT) {
            js_text_add(text, "0");
        }
    }
}

void js_add_style_words(js_text *text, const js_number_style *style) {
    for (const char *at = style->pattern; *at != '\0'; at++) {
        js_text_add_bytes(text, at, !strchr(PLACES, *at));
    }
}
