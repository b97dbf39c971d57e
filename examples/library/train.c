/* Trains briefly, saves the front, and scores its knee beside a classic policy.
 *
 *     cc train.c -o train $(pkg-config --cflags --libs jitshop-jit)
 *     ./train front.json
 */
#include <jitshop/jitshop.h>
#include <locale.h>
#include <stdio.h>

static bool show_progress(const jitshop_progress *progress, void *stream) {
    fprintf(stream, "%3.0f %%: best wt_mean %.1f\n", 100 * progress->share_done,
            progress->best.wt_mean);
    return true;
}

static bool compare(const jitshop_front *front, const jitshop_options *options,
                    jitshop_error *error) {
    jitshop_policy *knee = jitshop_front_policy(front, "knee", error);
    jitshop_policy *classic = knee ? jitshop_policy_parse("W / PT", "-1.0 * WQT", error) : NULL;
    const jitshop_policy *both[] = {knee, classic};
    jitshop_score scores[2];
    bool ok = classic && jitshop_evaluate(both, 2, "10-m-U-2.5-85-3", 3, options, scores, error);
    for (size_t i = 0; ok && i < 2; i++) {
        printf("wt_mean %.1f with %s and %s\n", scores[i].wt_mean, jitshop_policy_jsr(both[i]),
               jitshop_policy_mar(both[i]));
    }
    jitshop_policy_destroy(knee);
    jitshop_policy_destroy(classic);
    return ok;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: train FRONT.json\n");
        return 2;
    }
    setlocale(LC_ALL, ""); /* formulas and files keep their decimal points */
    const char *settings[] = {"scenarios=10-m-U-2.5-85-3", "population=50", "generations=10",
                              "mutation_rate=0.075", NULL};
    jitshop_options options = {.engine = jitshop_jit_engine(), .seed = 1};
    jitshop_error error;
    jitshop_front *front = jitshop_train(NULL, settings, &options, show_progress, stderr, &error);
    bool ok =
        front && jitshop_front_save(front, argv[1], &error) && compare(front, &options, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    jitshop_front_destroy(front);
    return ok ? 0 : 1;
}
