/* The auto method, a steady-state algorithm. Each step breeds 50 children from the archive, races
 * them, learns from their scores, and selects the next archive. docs/reference/auto.md describes
 * it. */
#ifndef JS_EVO_AUTO_AUTO_H
#define JS_EVO_AUTO_AUTO_H

#include "evo/method.h"

extern const js_algorithm js_auto_algorithm;

#endif
