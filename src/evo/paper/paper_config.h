/* The defaults and checks of the paper's methods. */
#ifndef JS_EVO_PAPER_PAPER_CONFIG_H
#define JS_EVO_PAPER_PAPER_CONFIG_H

#include "evo/method_config.h"

extern const js_method_config js_paper_config;

#endif
