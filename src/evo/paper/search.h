/* The paper's algorithm: propose policies, score them, select survivors, breed. A method chooses
 * its representation and its survivor selection. */
#ifndef JS_EVO_PAPER_SEARCH_H
#define JS_EVO_PAPER_SEARCH_H

#include "evo/method.h"

extern const js_algorithm js_paper_algorithm;

#endif
