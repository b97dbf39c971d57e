/* The auto method, a steady-state algorithm. Each step breeds children from the archive, and races
 * them against it on new instances. docs/reference/auto.md describes it. */
#ifndef JS_EVO_AUTO_AUTO_H
#define JS_EVO_AUTO_AUTO_H

#include "evo/method.h"

extern const js_algorithm js_auto_algorithm;

#endif
