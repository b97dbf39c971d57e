#include "study/run_messages.h"

#include "cluster/workload_spec.h"

static bool read_method_keys(js_train_settings *settings, const js_text *text) {
    js_json_document document;
    js_error ignored;
    *settings = js_config_defaults().train;
    bool ok = js_json_parse(&document, "a brief", js_text_string(text), &ignored) &&
              js_keys_read(js_method_keys, js_json_root(&document, ""), settings, &ignored);
    js_json_destroy(&document);
    return ok;
}

/* By the table of keys, so that a new key needs nothing here. */
static void serialise_method_keys(js_serialiser *io, js_train_settings *settings) {
    js_text text = {0};
    if (!js_serialiser_reads(io)) {
        js_json_writer json = {.text = &text};
        js_json_begin_object(&json, NULL);
        js_keys_write(js_method_keys, settings, &json);
        js_json_end(&json);
        js_serialiser_allocated(io, !text.failed);
    }
    js_serialise_text(io, &text);
    js_serialiser_require(io, !js_serialiser_reads(io) || read_method_keys(settings, &text));
    js_text_destroy(&text);
}

static void serialise_problem_keys(js_serialiser *io, js_train_settings *settings) {
    uint64_t objectives = settings->objectives;
    js_serialise_bits(io, &objectives);
    settings->objectives = (js_objective_set)objectives;
    js_serialise_size(io, &settings->seed, SIZE_MAX);
    js_serialise_size(io, &settings->replications, SIZE_MAX);
}

void js_run_brief_serialise(js_serialiser *io, js_run_brief *brief) {
    js_serialise_size(io, &brief->id, SIZE_MAX);
    js_serialise_size(io, &brief->most_threads, SIZE_MAX);
    serialise_method_keys(io, &brief->settings);
    serialise_problem_keys(io, &brief->settings);
    js_checkpoint_serialise(io, &brief->checkpoint);
}

static bool serialise_workload(js_serialiser *io, js_workload *workload, js_error *error) {
    js_text spec = {0};
    bool reads = js_serialiser_reads(io);
    bool ok = reads || js_workload_to_spec(workload, &spec, error);
    js_serialise_text(io, &spec);
    ok = ok && (!reads || spec.length == 0 || js_workload_from_spec(workload, &spec, error));
    js_text_destroy(&spec);
    return ok;
}

static bool serialise_study(js_serialiser io, js_study_config *study, js_error *error) {
    serialise_problem_keys(&io, &study->shared.train);
    js_serialise_size(&io, &study->shared.instance_seed, SIZE_MAX);
    js_serialise_size(&io, &study->shared.validation_replications, SIZE_MAX);
    js_serialise_size(&io, &study->test_replications, SIZE_MAX);
    return serialise_workload(&io, &study->shared.workload, error) &&
           serialise_workload(&io, &study->test_workload, error) &&
           js_serialiser_finish(&io, "the study", error);
}

bool js_study_to_spec(const js_study_config *study, js_text *spec, js_error *error) {
    js_study_config copy = *study; /* borrowing */
    return serialise_study(js_serialiser_writing(spec), &copy, error);
}

bool js_study_from_spec(js_study_config *study, const js_text *spec, js_error *error) {
    *study = js_study_config_defaults();
    return serialise_study(js_serialiser_reading(spec->data, spec->length), study, error);
}

void js_run_news_serialise(js_serialiser *io, js_run_news *news) {
    size_t event = news->event;
    size_t activity = news->activity;
    js_serialise_size(io, &news->id, SIZE_MAX);
    js_serialise_size(io, &event, JS_RUN_FAILED);
    js_serialise_size(io, &activity, JS_SCORING);
    js_serialise_doubles(io, &news->share, 1);
    js_serialise_text(io, &news->content);
    news->event = (js_run_event)event;
    news->activity = (js_activity)activity;
}

void js_run_news_set_failure(js_run_news *news, const js_error *cause) {
    js_text_destroy(&news->content);
    news->event = JS_RUN_FAILED;
    js_text_printf(&news->content, "%c%s", (char)cause->kind, cause->message);
}

js_error js_run_news_failure(const js_run_news *news) {
    js_error cause;
    if (news->content.length == 0) {
        js_out_of_memory(&cause); /* it could not even say so */
    } else {
        js_error_set(&cause, (js_error_kind)news->content.data[0], "%s", news->content.data + 1);
    }
    return cause;
}

static bool serialise_product(js_serialiser io, js_run_product *product, const js_config *config,
                              js_error *error) {
    size_t dimensions = js_objective_count(config->train.objectives);
    js_training_serialise(&io, &product->training);
    js_totals_serialise(&io, &product->totals);
    js_measures_serialise(&io, &product->generations, dimensions);
    js_measures_serialise(&io, &product->sets, dimensions);
    js_serialise_text(&io, &product->warnings);
    return js_serialiser_finish(&io, "a run", error);
}

bool js_run_news_set_product(js_run_news *news, js_run_product *product, const js_config *config,
                             js_error *error) {
    js_text_destroy(&news->content);
    news->event = JS_RUN_MADE;
    return serialise_product(js_serialiser_writing(&news->content), product, config, error);
}

bool js_run_news_product(const js_run_news *news, js_run_product *product, const js_config *config,
                         js_error *error) {
    *product = (js_run_product){.training.front.objectives = config->train.objectives};
    return serialise_product(js_serialiser_reading(news->content.data, news->content.length),
                             product, config, error) &&
           js_training_finish(&product->training, &config->workload, error);
}

void js_run_wishes_serialise(js_serialiser *io, js_run_wishes *wishes) {
    js_serialise_flag(io, &wishes->ends);
    js_serialise_flag(io, &wishes->wants_checkpoints);
    js_serialise_flag(io, &wishes->wants_runs_back);
}
