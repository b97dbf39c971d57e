/* Lists that were printed as text, with lines drawn around their cells. */
#ifndef JS_PROBLEM_JOB_FILE_RULED_TEXT_H
#define JS_PROBLEM_JOB_FILE_RULED_TEXT_H

/* Makes it delimited text in place, and keeps the lines' numbers. Lines of dashes become blank.
 * Where the dashes under the titles show the columns' widths, bars go between the columns. */
void js_remove_rules(char *text);

#endif
