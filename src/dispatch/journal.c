#include "dispatch/journal.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/random.h"
#include "dispatch/json_lines.h"
#include "format/json_writer.h"
#include "format/text_file.h"
#include "rule/parse.h"
#include "rule/print.h"
#include "rule/terminal.h"

#include <string.h>

/* A line is "#CHECKSUM DECISIONS TEXT". In format 2, which is for rollouts alone, the text may
 * begin with verdicts. */
enum { DECISIONS_AT = 2 + JS_HEX_DIGITS, TEXT_AT = DECISIONS_AT + JS_HEX_DIGITS + 1 };

/* The first keeps a nearly empty shop from taking snapshots all the time. */
enum { LEAST_ROOM = 100000, MOST_BYTES = 2000000000, JOURNAL_FORMAT = 2 };

static uint64_t checksum_of(uint64_t before, const char *line, size_t length) {
    return js_hash(before, js_hash_bytes(line + DECISIONS_AT, length - DECISIONS_AT));
}

static void replace_all(char *text, char old, char replacement) {
    for (; (text = strchr(text, old)); text++) {
        *text = replacement;
    }
}

/* Decoded text has no carriage return, so that can stand for a line end within it. */
static uint64_t add_line(js_text *file, uint64_t before, const char *text, uint64_t decisions) {
    size_t start = file->length;
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == '\n') {
        length--;
    }
    js_text_printf(file, "#%*s %s %.*s", JS_HEX_DIGITS, "", js_hex_format(decisions).digits,
                   (int)length, text);
    if (file->failed) {
        return 0;
    }
    replace_all(file->data + start, '\n', '\r');
    uint64_t checksum = checksum_of(before, file->data + start, file->length - start);
    memcpy(file->data + start + 1, js_hex_format(checksum).digits, JS_HEX_DIGITS);
    js_text_add(file, "\n");
    return checksum;
}

static void write_heading(const jitshop_dispatcher *d, const js_policy *policy, js_text *text) {
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    js_json_write_count(&json, "journal", d->verdicts.settings.futures > 0 ? JOURNAL_FORMAT : 1);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text formula = {0};
        js_rule_print(&policy->rules[kind], &formula);
        js_json_write_string(&json, js_rule_kind_name(kind), js_text_string(&formula));
        text->failed |= formula.failed;
        js_text_destroy(&formula);
    }
    js_json_write_switch(&json, "pulls", policy->routing == JS_PULL);
    js_json_end(&json);
}

static size_t room_after(size_t snapshot_bytes) {
    return js_max_size(2 * snapshot_bytes, LEAST_ROOM);
}

bool js_journal_begin(js_journal *journal, const jitshop_dispatcher *d, const js_policy *policy,
                      js_error *error) {
    js_text file = {0};
    js_text heading = {0};
    js_dispatch_state_write(d, &file);
    write_heading(d, policy, &heading);
    uint64_t checksum = add_line(&file, 0, js_text_string(&heading), 0);
    bool ok = js_text_check(&heading, error) && js_file_write(journal->path, &file, error);
    if (ok) {
        *journal = (js_journal){journal->path, checksum, file.length, room_after(file.length)};
    }
    js_text_destroy(&heading);
    js_text_destroy(&file);
    return ok;
}

bool js_journal_add(js_journal *journal, const jitshop_dispatcher *d, const char *line,
                    uint64_t decisions, js_error *error) {
    js_text text = {0};
    js_text added = {0};
    js_verdicts_pack(&d->verdicts, &text);
    js_text_add(&text, line);
    journal->checksum = add_line(&added, journal->checksum, js_text_string(&text), decisions);
    journal->room -= js_min_size(added.length, journal->room);
    bool ok = js_text_check(&text, error) && js_file_append(journal->path, &added, error);
    js_text_destroy(&text);
    js_text_destroy(&added);
    return ok;
}

void js_journal_shorten(js_journal *journal, const jitshop_dispatcher *d, const js_policy *policy) {
    js_error ignored;
    if (journal->room == 0 && !js_journal_begin(journal, d, policy, &ignored)) {
        journal->room = room_after(journal->snapshot_bytes);
    }
}

typedef struct {
    const char *origin;
    char *at; /* a torn write may have left any bytes before `end` */
    char *end;
    size_t line_number;
    size_t torn_line;
    uint64_t checksum;
    /* The line that was taken last; NULL at the end. */
    const char *text;
    uint64_t decisions;
} reader;

static bool take_line(reader *r, js_error *error) {
    char *line = r->at;
    char *end = memchr(line, '\n', (size_t)(r->end - line));
    size_t length = (size_t)((end ? end : r->end) - line);
    length -= length > 0 && line[length - 1] == '\r'; /* from a copy by way of Windows */
    uint64_t checksum = 0;
    r->at = end ? end + 1 : r->end;
    r->line_number++;
    r->text = NULL;
    if (length > TEXT_AT && js_hex_scan(line + 1, &checksum) &&
        js_hex_scan(line + DECISIONS_AT, &r->decisions) &&
        checksum == checksum_of(r->checksum, line, length)) {
        line[length] = '\0';
        replace_all(line, '\r', '\n');
        r->checksum = checksum;
        r->text = line + TEXT_AT;
        return true;
    }
    r->torn_line = line < r->end ? r->line_number : 0;
    return !memchr(r->at, '#', (size_t)(r->end - r->at)) ||
           JS_FAIL_INPUT(error, "%s:%zu: this line of the journal is damaged, and others follow it",
                         r->origin, r->line_number);
}

static bool read_heading(reader *r, js_policy *policy, js_error *error) {
    if (!take_line(r, error)) {
        return false;
    }
    js_json_document document = {0};
    bool ok = r->text ? js_json_parse_line(&document, r->text, error)
                      : JS_FAIL_INPUT(error, "the journal's first line is damaged");
    js_json root = js_json_root(&document, "journal");
    bool pulls = false;
    ok = ok &&
         (js_json_is_whole(js_json_member(root, "journal"), 1, JOURNAL_FORMAT) ||
          JS_FAIL_INPUT(error, "this journal is from a later version of jitshop")) &&
         js_json_read_switch(js_json_member(root, "pulls"), &pulls, error);
    for (js_rule_kind kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        const char *formula = js_json_string(js_json_member(root, js_rule_kind_name(kind)));
        ok = js_rule_parse(&policy->rules[kind], kind, formula ? formula : "", error);
    }
    policy->routing = pulls ? JS_PULL : JS_PUSH;
    js_json_destroy(&document);
    return ok || JS_FAIL_WITHIN(error, "%s:%zu", r->origin, r->line_number);
}

static bool replay(reader *r, jitshop_dispatcher *d, js_error *error) {
    js_text answer = {0};
    bool ok = true;
    while (ok && (ok = take_line(r, error)) && r->text) {
        js_line_effect effect;
        answer.length = 0;
        ok = (js_verdicts_unpack(&d->verdicts, &r->text, error) &&
              js_dispatch_line(d, r->text, &answer, &effect, error) &&
              (effect.decisions == r->decisions ||
               JS_FAIL_INPUT(error, "this event led to other decisions when it came; has the time "
                                    "zone's data changed, or an export's code?"))) ||
             JS_FAIL_WITHIN(error, "%s:%zu", r->origin, r->line_number);
    }
    js_text_destroy(&answer);
    return ok;
}

static jitshop_dispatcher *restore_with_journal(reader *r, const char *snapshot,
                                                js_dispatch_settings settings,
                                                js_machine_names today, js_error *error) {
    js_policy policy = {0};
    js_dispatch_settings before = {.policy = &policy, .engine = JS_ENGINE_INTERP};
    jitshop_dispatcher *old =
        read_heading(r, &policy, error)
            ? js_dispatch_state_read(before, r->origin, snapshot, (js_machine_names){0}, error)
            : NULL;
    jitshop_dispatcher *d = old && replay(r, old, error)
                                ? js_dispatcher_copy(old, settings, r->origin, today, error)
                                : NULL;
    js_dispatcher_destroy(old);
    js_policy_destroy(&policy);
    return d;
}

jitshop_dispatcher *js_dispatcher_restore(js_dispatch_settings settings, const char *origin,
                                          const char *text, js_machine_names today,
                                          size_t *torn_line, js_error *error) {
    js_text file = {0};
    js_text snapshot = {0};
    js_text_add(&file, text ? text : "");
    bool ok =
        text ? js_text_check(&file, error) : js_file_read_at_most(origin, MOST_BYTES, &file, error);
    char *mark = ok ? strstr(file.data, "\n#") : NULL;
    reader r = {.origin = origin};
    if (mark) {
        r = (reader){origin, mark + 1, file.data + file.length,
                     .line_number = js_line_at(file.data, mark)};
        file.length = (size_t)(mark - file.data);
        *mark = '\0';
    }
    jitshop_dispatcher *d = NULL;
    if (ok && js_text_decode(origin, &file, &snapshot, error)) {
        d = mark ? restore_with_journal(&r, snapshot.data, settings, today, error)
                 : js_dispatch_state_read(settings, origin, snapshot.data, today, error);
    }
    *torn_line = r.torn_line;
    js_text_destroy(&snapshot);
    js_text_destroy(&file);
    return d;
}
