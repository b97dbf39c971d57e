/* The defaults and checks of the auto method. */
#ifndef JS_EVO_AUTO_AUTO_CONFIG_H
#define JS_EVO_AUTO_AUTO_CONFIG_H

#include "evo/method_config.h"

extern const js_method_config js_auto_config;

#endif
