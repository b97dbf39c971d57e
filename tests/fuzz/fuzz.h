/* What the libFuzzer targets share. Each reads its input as one kind of file, and uses what it got.
 * scripts/fuzz.sh runs them. */
#ifndef TEST_FUZZ_H
#define TEST_FUZZ_H

#include "base/text.h"
#include "rule/rule.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

extern js_error failure;

/* Aborts unless `holds`, which libFuzzer reports as a finding. */
void insist(bool holds, const char *claim);

/* Returns `ok`. A refusal has to blame the input, and say why. */
bool accepted(bool ok);

/* Destroys both. */
void insist_same(js_text *first, js_text *second);

/* The path of a file in memory, for each of two slots. */
const char *as_file(size_t slot, const void *data, size_t size);

/* It reads set-ups, transport and the queues. */
const js_policy *any_policy(void);

#endif
