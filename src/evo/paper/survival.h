/* Survivor selection: which individuals become parents, and in what order. */
#ifndef JS_EVO_PAPER_SURVIVAL_H
#define JS_EVO_PAPER_SURVIVAL_H

#include "moea/rank_and_crowding.h"

typedef struct js_survival {
    /* Fills in one entry for each point, with the `survivors` first, fittest first. */
    bool (*select)(js_points points, size_t survivors, js_rank_and_crowding *ranking,
                   const js_stop *stop, js_error *error);
    /* With an archive, `archive_size` individuals survive, and keep their scores for as long as
     * the instances stay. Without, `population` do, and are scored again in every generation. */
    bool keeps_archive;
} js_survival;

extern const js_survival js_nsga2_survival;
extern const js_survival js_spea2_survival;

#endif
