#include "support/csv_table.h"

#include "support/check.h"

#include <stdio.h>

double cell_of(const char *csv, const char *row_start, const char *column) {
    char start[256];
    snprintf(start, sizeof start, "\n%s", row_start);
    const char *cell = strstr(csv, start);
    REQUIRE(cell, "no row starts with %s in:\n%s", row_start, csv);
    for (const char *name = csv;; name++) {
        size_t length = strcspn(name, ",\n");
        if (length == strlen(column) && strncmp(name, column, length) == 0) {
            break;
        }
        name += length;
        cell += 1 + strcspn(cell + 1, ",\n");
        REQUIRE(*name == ',' && *cell == ',', "no column %s in:\n%s", column, csv);
    }
    char *end = NULL;
    double number = strtod(cell + 1, &end);
    REQUIRE(end > cell + 1 && strchr(",\n", *end), "%s is no number in:\n%s", column, csv);
    return number;
}

double cell_in_file(const char *path, const char *row_start, const char *column) {
    char *csv = read_file(path);
    double number = cell_of(csv, row_start, column);
    free(csv);
    return number;
}
