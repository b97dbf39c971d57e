/* A dispatch list gives each operation a due date of its own. The job is due at the last. */
#include "problem/job_file/sorted_rows.h"

bool js_settle_due_dates(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    size_t jobs = 0;
    const js_candidate_row *end = file->rows + file->count;
    for (const js_candidate_row *row = file->rows; file->has_operation_dues && row < end;) {
        uint32_t place = row->job;
        js_fact *own = &file->facts[JS_COLUMN_DUE][s->job_at[place]];
        js_fact last = {0};
        uint32_t last_operation = 0;
        bool varies = false;
        for (; row < end && row->job == place; row++) {
            const js_fact *due = row->line == own->line ? own : &js_extra_of(file, row)->due;
            if (!due->text) {
                continue;
            }
            bool is_same_step = last_operation == row->operation;
            if (last.text && (is_same_step ? due->value != last.value : due->value < last.value) &&
                !JS_FAULT(file, error,
                          "%s:%u: job '%.64s' has due %s here, but %s in line %u; an operation's "
                          "due date must not be before that of the one before it",
                          file->path, due->line, js_name_at(s, place),
                          js_timeline_format(&file->timeline, due->value).text,
                          js_timeline_format(&file->timeline, last.value).text, last.line)) {
                return false;
            }
            varies |= due != own;
            last = *due;
            last_operation = row->operation;
        }
        own->value = varies ? fmax(own->value, last.value) : own->value;
        jobs += varies;
    }
    if (jobs > 0) {
        /* Among many jobs with one date each, a few such may be slips. */
        js_text_printf(
            4 * jobs < file->job_names.count ? &file->findings->warnings : &file->findings->notes,
            "%zu jobs have a due date for each operation, and are due at the last\n", jobs);
    }
    return true;
}
