/* Decides between a decision's options from their costs on the same futures. The first option is
 * the rule's. The futures come in rounds, and an option that falls behind gets no more. */
#ifndef JS_ROLLOUT_RACE_H
#define JS_ROLLOUT_RACE_H

#include "rollout/cost.h"
#include "rollout/settings.h"

enum { JS_MOST_OPTIONS = 4 };

/* Sums over the futures, of how much lower an option comes out than the rule's. */
typedef struct {
    bool is_in;
    bool has_led; /* in the objective, in any future */
    double saving;
    double lead;
    double lead_squares;
} js_standing;

typedef struct {
    uint32_t option_count;
    size_t futures; /* so far */
    js_standing standings[JS_MOST_OPTIONS];
} js_race;

js_race js_race_begin(uint32_t option_count);

/* Counts one more future, which has an outcome for each option that is in. */
void js_race_add(js_race *race, const js_option_value *values);

/* Drops the options that are unlikely to win, if there are going to be `planned` futures in all.
 * Returns how many there should be after the next round, or 0 if the race is over. */
size_t js_race_next_round(js_race *race, size_t planned);

/* The option that leads the rule's clearly and by most, or else 0. One future is enough if it
 * `is_certain`. */
uint32_t js_race_winner(const js_race *race, bool is_certain);

#endif
