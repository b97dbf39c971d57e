/* Methods compared by one measure: their order, and the tests between them. */
#ifndef JS_STUDY_RANKING_H
#define JS_STUDY_RANKING_H

#include "format/table.h"
#include "study/ratings.h"

#define JS_SIGNIFICANCE 0.05

/* No exact test of fewer pairs can reach that level. */
enum { JS_FEWEST_PAIRS_TO_TELL = 6 };

/* A row for each set, measure and method, best first, with the samples' mean and spread. */
bool js_ranking_table(const js_ratings *ratings, js_table *table, js_error *error);

/* A row for each set, measure and pair of methods. */
bool js_tests_table(const js_ratings *ratings, js_table *table, js_error *error);

/* A row for each set and method, with a column for each measure's mean. */
bool js_summary_table(const js_ratings *ratings, js_table *table, js_error *error);

/* Appends a line for each set and indicator, such as "training hvr: a > b >= c". */
bool js_rankings_describe(const js_ratings *ratings, js_text *text, js_error *error);

#endif
