/* A history of orders that are taken and quoted by the calendar. */
#ifndef TEST_SUPPORT_OFFICE_HISTORY_H
#define TEST_SUPPORT_OFFICE_HISTORY_H

/* Writes shop.json and orders.csv, in minutes from Monday 2 March 2026. Orders come from 08:00 to
 * 12:00 on working days, which are Monday to Friday but for 11 March. There are two kinds:
 *
 *     weight 1: 20 on the saw, then 30 on Mill 1 or 45 on Mill 2; due at 16:00 on the next working
 * day weight 3: 10 on the saw, then 100 or 150; due at 16:00 on the third */
void write_office_history(int weeks, int orders_a_day);

int is_office_day(int day);

/* The working day that is so many after this one. */
int office_days_after(int day, int count);

#endif
