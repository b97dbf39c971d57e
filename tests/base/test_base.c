#include "base/bit_set.h"
#include "base/file.h"
#include "base/interner.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/random.h"
#include "base/serialiser.h"
#include "base/words.h"
#include "support/check.h"

#include <math.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

Test(words, names_sort_in_natural_order) {
    static const char *const sorted[] = {"",    "2",     "10",     "99999999999999999999999",
                                         "M01", "M1",    "M1a",    "M2",
                                         "M10", "M10-2", "M10-11", "N1"};
    for (size_t i = 0; i < JS_COUNT(sorted); i++) {
        for (size_t j = 0; j < JS_COUNT(sorted); j++) {
            int order = js_natural_compare(sorted[i], sorted[j]);
            REQUIRE((order < 0) == (i < j) && (order == 0) == (i == j), "%s and %s", sorted[i],
                    sorted[j]);
        }
    }
}

Test(number, every_double_reads_back) {
    js_random random = {1};
    for (int i = 0; i < 20000; i++) {
        uint64_t bits = js_random_bits(&random);
        double value = 0;
        double back = 0;
        memcpy(&value, &bits, sizeof value);
        REQUIRE(!isfinite(value) ||
                    (js_number_parse(js_number_format(value).digits, &back) && back == value),
                "%a", value);
    }
    cr_assert_str_eq(js_number_format(0.1).digits, "0.1");
    cr_assert_str_eq(js_number_format(1250000).digits, "1250000");
}

Test(number, only_plain_decimals_parse) {
    static const char *const bad[] = {"",    "-",     ".",   "0x10", "inf",
                                      "nan", "1e999", "1 2", "1e",   "--1"};
    double value = 0;
    for (size_t i = 0; i < JS_COUNT(bad); i++) {
        REQUIRE(!js_number_parse(bad[i], &value), "'%s' was accepted", bad[i]);
    }
    cr_assert(js_number_parse("-0", &value) && !signbit(value));
    cr_assert(js_number_parse("+.5E1", &value) && value == 5);
}

/* The published test vector for the state 1234567. */
Test(random, is_splitmix64) {
    js_random random = {1234567};
    cr_assert_eq(js_random_bits(&random), 6457827717110365317U);
    cr_assert_eq(js_random_bits(&random), 3203168211198807973U);
}

Test(random, permutations_are_equally_likely) {
    js_random random = {2};
    int seen[3][3][3] = {0};
    for (int i = 0; i < 60000; i++) {
        size_t order[3];
        js_random_permutation(&random, order, 3);
        seen[order[0]][order[1]][order[2]]++;
    }
    for (int a = 0; a < 3; a++) {
        cr_assert_lt(abs(seen[a][(a + 1) % 3][(a + 2) % 3] - 10000), 400);
        cr_assert_lt(abs(seen[a][(a + 2) % 3][(a + 1) % 3] - 10000), 400);
    }
}

Test(interner, numbers_keys_in_order_of_first_sight) {
    js_interner interner = {0};
    for (uint64_t i = 0; i < 10000; i++) {
        uint64_t key = i % 5000 * 7919;
        size_t number = 0;
        REQUIRE(js_intern(&interner, &key, sizeof key, &number) && number == i % 5000, "key %zu",
                (size_t)i);
    }
    uint64_t absent = 1;
    uint64_t third = 2 * 7919UL;
    cr_assert_eq(js_interner_find(&interner, &absent, sizeof absent), JS_NOT_FOUND);
    cr_assert_eq(js_interner_find(&interner, &third, sizeof third), 2);
    js_interner_destroy(&interner);
}

static bool count_visit(void *context, size_t item, size_t worker, js_error *error) {
    atomic_fetch_add((atomic_int *)context + item, worker < 4 ? 1 : 100);
    return item != 1000 || JS_FAIL_INPUT(error, "item %zu", item);
}

Test(parallel, visits_each_item_once_and_passes_on_a_failure) {
    static atomic_int visits[1001];
    MUST(js_parallel_for(4, 1000, count_visit, (void *)visits, &failure));
    for (size_t i = 0; i < 1000; i++) {
        REQUIRE(visits[i] == 1, "item %zu", i);
    }
    REFUSES(js_parallel_for(4, 1001, count_visit, (void *)visits, &failure), "item 1000");
}

Test(file, writing_follows_a_link_and_reports_a_full_device, .init = enter_scratch_folder,
     .fini = leave_scratch_folder) {
    js_text text = {0};
    js_text_add(&text, "new");
    cr_assert_eq(symlink(write_file("target", "old"), "link"), 0);
    struct stat status;
    MUST(chmod("target", 0600) == 0 && js_file_write("link", &text, &failure));
    cr_expect(stat("target", &status) == 0 && (status.st_mode & 0777) == 0600);
    char *content = read_file("target");
    cr_assert_str_eq(content, "new");
    free(content);

    REFUSES(js_file_write("no/such/folder", &text, &failure), "no/such/folder: cannot write");
    cr_assert(!js_file_write("/dev/full", &text, &failure) && failure.kind == JS_ERROR_SYSTEM);
    js_text_destroy(&text);
}

Test(bit_set, keeps_members_apart_across_its_words) {
    enum { BOUND = 129 };
    typedef JS_BIT_SET(BOUND) numbers;
    for (size_t member = 0; member < BOUND; member++) {
        numbers one = {0};
        JS_SET_ADD(one, member);
        cr_assert_eq(JS_SET_HAS_ANY(one, 1, 64, 128), member == 1 || member == 64 || member == 128);
        numbers two = {0};
        JS_SET_ADD(two, 70);
        JS_SET_ADD_ALL(two, one);
        for (size_t i = 0; i < BOUND; i++) {
            cr_assert_eq(JS_SET_HAS(two, i), i == member || i == 70);
        }
    }
}

/* 129 is 0x81, and so 0x01 with the mark that more follows, and then 0x01. */
Test(bit_set, is_stored_as_the_same_bytes_whatever_its_bound) {
    JS_BIT_SET(200) set = {{129}}, back = {{7, 7, 7, 7}};
    js_text bytes = {0};
    js_serialiser out = js_serialiser_writing(&bytes);
    js_serialise_set(&out, set.words, 8);
    js_serialise_set(&out, set.words, 200);
    cr_assert_str_eq(bytes.data, "\x81\x01\x81\x01");
    for (size_t member = 0; member < 200; member++) {
        js_text_destroy(&bytes);
        JS_SET_ADD(set, member);
        js_serialise_set(&out, set.words, 200);
        js_serialiser in = js_serialiser_reading(bytes.data, bytes.length);
        js_serialise_set(&in, back.words, 200);
        cr_assert(!in.failed && in.left == 0 && memcmp(&set, &back, sizeof set) == 0);
        JS_SET_REMOVE(set, member);
    }
    js_serialiser in = js_serialiser_reading(bytes.data, bytes.length);
    js_serialise_set(&in, back.words, 199);
    cr_assert(in.failed);
    js_text_destroy(&bytes);
}
