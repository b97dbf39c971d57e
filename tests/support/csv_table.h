/* Looks things up in CSV output that has no quoted fields. */
#ifndef TEST_SUPPORT_CSV_TABLE_H
#define TEST_SUPPORT_CSV_TABLE_H

/* The number in the named column of the first row that starts with `row_start`. */
double cell_of(const char *csv, const char *row_start, const char *column);
double cell_in_file(const char *path, const char *row_start, const char *column);

#endif
