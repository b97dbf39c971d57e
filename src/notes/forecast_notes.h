/* About forecasts and what-ifs. */
#ifndef JS_NOTES_FORECAST_NOTES_H
#define JS_NOTES_FORECAST_NOTES_H

#include "forecast/back_test.h"
#include "what_if/what_if.h"

void js_note_forecast(const js_forecast *forecast, js_text *notes, js_text *warnings);
void js_note_back_test(const js_back_test *test, const js_instance *history, js_text *notes,
                       js_text *warnings);
void js_note_what_if(const js_what_if *result, js_text *notes, js_text *warnings);

#endif
