/* A run's state as bytes. */
#include "base/file.h"
#include "base/random.h"
#include "front/front_file.h"
#include "support/check.h"
#include "train/train.h"

TestSuite(checkpoint, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(checkpoint, numbers_have_the_documented_bytes) {
    js_text bytes = {0};
    js_serialiser io = js_serialiser_writing(&bytes);
    js_serialise_bits(&io, &(uint64_t){300});
    js_serialise_doubles(&io, (double[]){0, 2, 1}, 3); /* 0x4000..., 0x3FF0... */
    cr_assert_eq(bytes.length, 7);
    cr_expect_arr_eq(bytes.data, "\xAC\x02\x00\x40\xBF\xE0\x03", 7);
    js_text_destroy(&bytes);
}

Test(checkpoint, every_bit_of_a_number_comes_back) {
    js_random random = {9};
    for (size_t i = 0; i < 2000; i++) {
        uint64_t bits = js_random_bits(&random) >> js_random_below(&random, 64);
        double number = 0;
        memcpy(&number, &bits, sizeof number);
        js_text bytes = {0};
        js_serialiser io = js_serialiser_writing(&bytes);
        js_serialise_bits(&io, &bits);
        js_serialise_doubles(&io, &number, 1);

        uint64_t bits_again = 0;
        io = js_serialiser_reading(bytes.data, bytes.length);
        js_serialise_bits(&io, &bits_again);
        js_serialise_doubles(&io, &number, 1);
        MUST(js_serialiser_finish(&io, "it", &failure));
        REQUIRE(bits_again == bits && js_double_bits(number) == bits, "case %zu", i);

        io = js_serialiser_reading(bytes.data, bytes.length - 1);
        js_serialise_bits(&io, &bits_again);
        js_serialise_doubles(&io, &number, 1);
        REFUSES(js_serialiser_finish(&io, "it", &failure), "it is damaged");
        js_text_destroy(&bytes);
    }
}

static js_config config_with(const char *keys) {
    js_config config = js_config_defaults();
    MUST(js_config_parse(&config, "test",
                         "{\"population\": 12, \"generations\": 6, \"warmup_jobs\": 20, "
                         "\"measured_jobs\": 60, \"scenarios\": [\"10-m-U-2-90-3\", "
                         "\"10-m-U-2-90-1\"]}",
                         &failure) &&
         js_config_parse(&config, "test", keys, &failure) && js_config_finish(&config, &failure));
    return config;
}

static js_evaluator *evaluator_for(const js_config *config) {
    js_evaluator *evaluator = js_evaluator_create(
        &config->workload, (js_evaluator_settings){.threads = 1, .seed = 1}, &failure);
    MUST(evaluator);
    return evaluator;
}

static js_text result_of(const js_training *training) {
    js_text text = {0};
    js_front_write_json(&training->front, &text);
    for (size_t i = 0; i < training->generations; i++) {
        const js_generation_report *report = &training->history[i];
        js_text_printf(&text, "%zu %zu %a %a\n", report->generation, report->unstable,
                       report->mean_nodes[JS_JSR], report->mean_nodes[JS_MAR]);
    }
    return text;
}

static bool stop_at_the_second(void *context, const js_training *so_far, js_error *error) {
    (void)so_far;
    return ++*(size_t *)context < 2 || JS_FAIL_SYSTEM(error, "stopped");
}

/* Only the file passes from one generation to the next. A run saves its first generation at once,
 * and is stopped before it saves another. */
static js_text train_in_pieces(const js_config *config) {
    js_checkpoint checkpoint = {0};
    js_text result = {0};
    MUST(js_checkpoint_begin(&checkpoint, ".", config, &failure));
    for (size_t piece = 1; result.length == 0; piece++) {
        js_training training;
        size_t generations = 0;
        js_train_request request = {&config->train, evaluator_for(config), &checkpoint,
                                    .on_generation = stop_at_the_second, .context = &generations};
        bool finished = js_train(&training, &request, &failure);
        MUST(finished || generations == 2);
        cr_assert_eq(training.generations, piece + !finished);
        if (finished) {
            result = result_of(&training);
        }
        js_training_destroy(&training);
        js_evaluator_destroy(request.evaluator);
        js_checkpoint_destroy(&checkpoint);
        MUST(js_checkpoint_read(&checkpoint, ".", &failure));
    }
    js_checkpoint_destroy(&checkpoint);
    return result;
}

Test(checkpoint, a_run_that_restarts_after_every_generation_ends_the_same) {
    static const char *const variants[] = {
        "{\"method\": \"auto\", \"population\": 20, \"generations\": 40}",
        ("{\"method\": \"auto\", \"population\": 90, \"generations\": 10, \"scenarios\": "
         "\"dfjss-85\", \"objectives\": \"f_mean\"}"),
        "{\"method\": \"auto\", \"population\": 110, \"resample\": \"each-generation\"}",
        "{\"method\": \"auto\", \"population\": 60, \"objectives\": \"t_mean\"}",
        "{\"method\": \"auto\", \"functions\": \"+,*,/,^,ifpos\", \"jsr_terminals\": \"PT,W,ERC\"}",
        ("{\"method\": \"auto\", \"first_population\": \"random\", \"resample\": \"never\", "
         "\"parts\": \"scaled-edits,fingerprints,racing\"}"),
        "{\"method\": \"ccgp-nsga2\"}",
        "{\"method\": \"ccgp-nsga2\", \"collaboration\": \"tournament\"}",
        "{\"method\": \"ccgp-nsga2\", \"collaboration\": \"complete\", \"population\": 4}",
        "{\"method\": \"ccgp-nsga2\", \"first_population\": \"with-classics\"}",
        "{\"method\": \"ccgp-spea2\", \"front_from\": \"last-generation\"}",
        "{\"method\": \"ccgp-spea2\", \"archive_size\": 30, \"scenarios\": \"10-m-U-2-90-1\"}",
        "{\"method\": \"ttgp-nsga2\", \"resample\": \"each-generation\"}",
        "{\"method\": \"ttgp-spea2\", \"resample\": \"each-generation\"}",
        "{\"method\": \"gep-n-nsga2\", \"functions\": \"+,-,*,^,sqrt,ifpos\"}",
    };
    for (size_t i = 0; i < JS_COUNT(variants); i++) {
        js_config config = config_with(variants[i]);
        js_evaluator *evaluator = evaluator_for(&config);
        js_training training;
        MUST(js_train(&training,
                      &(js_train_request){.settings = &config.train, .evaluator = evaluator},
                      &failure));
        js_text whole = result_of(&training);
        js_text pieced = train_in_pieces(&config);
        cr_expect_gt(training.front.count, 0);
        cr_expect(strcmp(whole.data, pieced.data) == 0, "%s", variants[i]);
        js_text_destroy(&whole);
        js_text_destroy(&pieced);
        js_training_destroy(&training);
        js_evaluator_destroy(evaluator);
        js_config_destroy(&config);
    }
}

static void expect_refusal(const char *bytes, size_t count, const char *part) {
    js_checkpoint checkpoint = {0};
    write_bytes(JS_CHECKPOINT_FILE, bytes, count);
    REFUSES(js_checkpoint_read(&checkpoint, ".", &failure), part);
    js_checkpoint_destroy(&checkpoint);
}

Test(checkpoint, any_changed_bit_or_cut_end_is_refused) {
    js_config config = config_with("{\"method\": \"ttgp-nsga2\"}");
    js_evaluator *evaluator = evaluator_for(&config);
    js_checkpoint checkpoint = {0};
    js_training training = {0};
    js_text file = {0};
    MUST(js_checkpoint_begin(&checkpoint, ".", &config, &failure) &&
         js_train(&training,
                  &(js_train_request){&config.train, evaluator, .checkpoint = &checkpoint},
                  &failure) &&
         js_file_read(JS_CHECKPOINT_FILE, &file, &failure));
    js_random random = {3};
    for (size_t i = 0; i < 300; i++) {
        size_t at = i < 40 ? i : js_random_below(&random, file.length);
        unsigned char *byte = (unsigned char *)&file.data[at];
        unsigned char was = *byte;
        expect_refusal(file.data, at, "checkpoint.bin is damaged");
        *byte ^= (unsigned char)(1U << js_random_below(&random, 8));
        expect_refusal(file.data, file.length, at < 21 ? "checkpoint.bin " : "checksum");
        *byte = was;
    }
    file.data[strlen("jitshop checkpoint ")] = '3';
    expect_refusal(file.data, file.length,
                   "has format 3, and this version of jitshop reads 1 and 2");
    js_text_destroy(&file);
    js_checkpoint_destroy(&checkpoint);
    js_training_destroy(&training);
    js_evaluator_destroy(evaluator);
    js_config_destroy(&config);
}
