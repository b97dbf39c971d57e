#include "problem/job_file/no_date.h"

#include "format/csv_number.h"

#include <string.h>

#define DIGITS "0123456789"

int js_written_year(const char *cell) {
    for (size_t runs = 0; runs < 3 && *(cell += strcspn(cell, DIGITS)) != '\0'; runs++) {
        size_t length = strspn(cell, DIGITS);
        if (length == 4 || (runs == 0 && (length == 8 || length == 12 || length == 14))) {
            return 1000 * (cell[0] - '0') + 100 * (cell[1] - '0') + 10 * (cell[2] - '0') +
                   (cell[3] - '0');
        }
        cell += length;
    }
    return -1;
}

bool js_is_no_date(const char *cell, bool among_recent_dates, bool must_be_date) {
    int year = js_written_year(cell);
    double number = 0;
    if (year >= JS_FIRST_RECENT_YEAR) {
        return false;
    }
    bool is_number = js_csv_is_number(cell, &number);
    if (!strpbrk(cell, "123456789") && strchr(cell, '0')) {
        bool is_clock = cell[strspn(cell, "0:")] == '\0';
        return is_number || is_clock ? must_be_date || strspn(cell, "0") >= 8 : true;
    }
    if (is_number && !(must_be_date && strspn(cell, DIGITS) >= 8)) {
        return false;
    }
    /* A spreadsheet shows its day 0 as the 0th of January. */
    return year >= 0 ? year < 1800 || (among_recent_dates && year <= 1980)
                     : strncmp(cell, "1/0/00", 6) == 0 || strncmp(cell, "00.01.00", 8) == 0;
}
