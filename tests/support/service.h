/* A dispatcher that keeps running, and is asked line by line. One at a time. */
#ifndef TEST_SUPPORT_SERVICE_H
#define TEST_SUPPORT_SERVICE_H

#include "support/program.h"

/* Single quotes stand for double ones. Valid until the call after the next. */
const char *json(const char *text);

/* Returns when it is ready for events. */
pid_t start_service(const char *const *words);

/* Takes single quotes, and gives them. Valid until the next call; "" if the process has ended. */
const char *ask(const char *line);

/* With 0 it only ends the input. */
const outcome *stop_service(int signal_number);

#endif
