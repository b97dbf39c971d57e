#include "support/office_history.h"

#include "base/random.h"
#include "support/check.h"

int is_office_day(int day) {
    return day % 7 < 5 && day != 9;
}

int office_days_after(int day, int count) {
    while (count > 0) {
        count -= is_office_day(++day);
    }
    return day;
}

void write_office_history(int weeks, int orders_a_day) {
    write_file("shop.json", "{\"time_unit\": \"minutes\", \"start\": \"2026-03-02 00:00\", "
                            "\"holidays\": [\"2026-03-11\"], \"shifts\": {\"days\": \"Mon-Fri\", "
                            "\"from\": \"08:00\", \"to\": \"16:00\"}}");
    js_random random = {3};
    js_text csv = {0};
    js_text_add(&csv, "job,release,due,weight,operation,machine,duration\n");
    for (int job = 0; job < weeks * 7 * orders_a_day; job++) {
        int day = job / orders_a_day;
        bool large = js_random_below(&random, 2);
        if (is_office_day(day)) {
            js_text_printf(&csv, "%d,%d,%d,%d,1,Saw,%d\n%d,,,,2,Mill 1,%d\n%d,,,,2,Mill 2,%d\n",
                           job, day * 1440 + 480 + (int)js_random_below(&random, 240),
                           office_days_after(day, large ? 3 : 1) * 1440 + 960, large ? 3 : 1,
                           large ? 10 : 20, job, large ? 100 : 30, job, large ? 150 : 45);
        }
    }
    write_file("orders.csv", csv.data);
    js_text_destroy(&csv);
}
