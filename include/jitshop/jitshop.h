/* All of libjitshop. Each header opens with what its part does. */
#ifndef JITSHOP_JITSHOP_H
#define JITSHOP_JITSHOP_H

#include "jitshop/dispatcher.h"
#include "jitshop/evaluator.h"
#include "jitshop/fit.h"
#include "jitshop/forecast.h"
#include "jitshop/model_check.h"
#include "jitshop/notes.h"
#include "jitshop/planning.h"
#include "jitshop/rollouts.h"
#include "jitshop/simulation.h"
#include "jitshop/training.h"
#include "jitshop/version.h"
#include "jitshop/what_if.h"

#endif
