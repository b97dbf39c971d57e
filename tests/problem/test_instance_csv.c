#include "problem/instance/instance_write.h"
#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "support/check.h"

TestSuite(instance_csv, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define HEADER "job,release,due,weight,operation,machine,processing_time\n"
#define CLEAN                                                                                      \
    HEADER "A,0,12.5,1,1,M2,1.5\nA,0,12.5,1,1,M10,3\nA,0,12.5,1,2,Säge,4\nB,8,34,2,1,M2,0\n"

static void expect_reads_as(const char *path, const char *expected) {
    js_instance *instance = js_instance_read(path, NULL, &failure);
    MUST(instance);
    js_text csv = {0};
    js_instance_write(instance, &csv);
    cr_expect_str_eq(csv.data, expected);
    js_text_destroy(&csv);
    js_instance_destroy(instance);
}

Test(instance_csv, files_as_people_save_them_read_as_the_clean_one) {
    static const char *const variants[] = {
        CLEAN,
        "\xEF\xBB\xBF" CLEAN "\x1A",
        "Open orders; week 12\n\n" CLEAN ",,,,,,\n\n# exported today\n",
        /* Rows in any order, and no final line end. */
        HEADER "B,8,34,2,1,M2,0\nA,0,12.5,1,2,Säge,4\nA,0,12.5,1,1,M10,3\nA,0,12.5,1,1,M2,1.5",
        /* A German spreadsheet: Windows-1252, semicolons, decimal commas, CRLF. */
        "sep=;\r\njob;release;due;weight;operation;machine;processing_time\r\n"
        "A;0;12,5;1;1;M2;1,5\r\nA;0;12,5;1;1;M10;3\r\nA;0;12,5;1;2;S\xE4ge;4\r\nB;8;34;2;1;M2;"
        "0\r\n",
        /* Columns in any order and case, one more of them, tabs, and old Mac line ends. */
        "Machine\tProcessing Time\tNote\tJOB\tOperation\tWeight\tDue\tRelease\r"
        "M2\t1.5\t\tA\t1\t1\t12.5\t0\rM10\t3\tx\tA\t1.0\t1\t12.5\t0\rSäge\t4\t\tA\t2\t1\t1."
        "25e1\t0\r"
        "M2\t0\t\tB\t1\t2\t34\t8\r",
        /* Quotes, padding, a no-break space and trailing delimiters. */
        "\"job\", \"release\",due ,weight,operation,machine,processing_time,note\n"
        "\"A\",0,\"12.5\",1,1, M2 ,1.5,\"two\nlines, "
        "\"\"quoted\"\"\"\nA\xC2\xA0,-0,12.5,1,1,M10,3,,\n"
        "A,0,12.5,1,2,\" Säge\",4\nB,8,34,+2,1,M2,0\n",
    };
    for (size_t i = 0; i < JS_COUNT(variants); i++) {
        expect_reads_as(write_file("jobs.csv", variants[i]), CLEAN);
    }
}

Test(instance_csv, utf_16_reads_in_either_byte_order_with_or_without_a_mark) {
    static const char latin[] = HEADER "A,0,12,1,1,S\xE4ge,4\r\n";
    for (size_t big = 0; big < 2; big++) {
        unsigned char wide[2 * sizeof latin] = {big ? 0xFE : 0xFF, big ? 0xFF : 0xFE};
        for (size_t i = 0; i + 1 < sizeof latin; i++) {
            wide[2 + 2 * i + big] = (unsigned char)latin[i];
        }
        expect_reads_as(write_bytes("a.csv", wide, sizeof wide), HEADER "A,0,12,1,1,Säge,4\n");
        expect_reads_as(write_bytes("b.csv", wide + 2, sizeof wide - 2),
                        HEADER "A,0,12,1,1,Säge,4\n");
    }
}

Test(instance_csv, jobs_go_by_release_then_name_and_operations_may_count_from_0) {
    expect_reads_as(
        write_file("jobs.csv", HEADER "J10,5,9,1,0,1,1\nJ9,5,9,1,0,1,1\nK,4,9,1,0,1,1\n"),
        HEADER "K,4,9,1,0,1,1\nJ9,5,9,1,0,1,1\nJ10,5,9,1,0,1,1\n");
}

Test(instance_csv, grouped_thousands_read_when_they_leave_no_doubt) {
    static const char *const variants[] = {
        HEADER "A,1 000,\"1,234,567.5\",1,1,1,1'045.25\n",
        HEADER "A,1000,\"1.234.567,5\",1,1,1,\"1\u00A0045,25\"\n",
    };
    for (size_t i = 0; i < JS_COUNT(variants); i++) {
        expect_reads_as(write_file("jobs.csv", variants[i]),
                        HEADER "A,1000,1234567.5,1,1,1,1045.25\n");
    }
}

Test(instance_csv, a_hash_starts_a_comment_unless_it_is_plainly_part_of_a_name) {
    expect_reads_as(write_file("a.csv", "# columns: job, release, due, weight\n" CLEAN
                                        "# rush orders, added Monday\n"),
                    CLEAN);
    expect_reads_as(write_file("b.csv", "# " CLEAN), CLEAN);
    expect_reads_as(write_file("c.csv", HEADER "#7,0,9,1,1,1,1\n#8,0,9,1,1,1,1\n"),
                    HEADER "#7,0,9,1,1,1,1\n#8,0,9,1,1,1,1\n");
    expect_reads_as(write_file("d.csv", HEADER "\"#7\",0,9,1,1,1,1\nA,0,9,1,1,1,1\n"),
                    HEADER "#7,0,9,1,1,1,1\nA,0,9,1,1,1,1\n");
}

Test(instance_csv, names_stay_text_when_written) {
    expect_reads_as(
        write_file("jobs.csv", HEADER "=1+1,0,9,1,1,\"a,\"\"b\"\"\",1\n@x,1,9,1,1,-M,1\n"),
        HEADER "'=1+1,0,9,1,1,\"a,\"\"b\"\"\",1\n'@x,1,9,1,1,'-M,1\n");
}

Test(instance_csv, a_generated_instance_reads_back_bit_for_bit) {
    js_scenario scenario = js_test_scenario(63);
    js_instance *made = js_generate(&scenario, 1, 50, &failure);
    MUST(made);
    js_text csv = {0};
    js_instance_write(made, &csv);
    js_instance *read = js_instance_read(write_file("jobs.csv", csv.data), NULL, &failure);
    MUST(read);
    cr_assert_eq(read->operation_count, 1000);
    cr_expect_eq(
        memcmp((char *)made->operations, (char *)read->operations, 1000 * sizeof(js_operation)), 0);
    js_text_destroy(&csv);
    js_instance_destroy(made);
    js_instance_destroy(read);
}

#define SEMICOLON_HEADER "job;release;due;weight;operation;machine;processing_time\n"

Test(instance_csv, each_fault_gets_file_line_and_cause) {
    static const char *const cases[][2] = {
        {" \n", "bad.csv:1: the file is empty"},
        {"PK\3\4", "bad.csv:1: this workbook is damaged"},
        {"1,0,12,1,1,1,1\n", "bad.csv:1: no header found"},
        {HEADER, "bad.csv:1: there are no jobs"},
        {"\njob,release,due,weight,operation,machine,time\n",
         "bad.csv:2: the header has no column 'processing_time'; if that is 'time', rename it"},
        {"job,job,release,due,weight,operation,machine\n",
         "bad.csv:1: the header has the column 'job' twice"},
        {HEADER "A,0,9,1,1,1,1\nA,0,9,1,2,1,-3\n",
         "bad.csv:3: processing_time is -3, but cannot be negative"},
        {HEADER "A,-1,9,1,1,1,1\n", "bad.csv:2: release is -1, but cannot be negative"},
        {HEADER "A,0,9,-1,1,1,1\n", "bad.csv:2: weight is -1, but cannot be negative"},
        {HEADER "A,0,9,1,1,1,1e300\n",
         "bad.csv:2: processing_time is 1e300, but can be 1e+15 at most"},
        {HEADER "A,0,nan,1,1,1,1\n", "bad.csv:2: due is 'nan', which is not a plain number"},
        {HEADER "A,0,9,1,1,1,3 kg\n", "bad.csv:2: processing_time is '3 kg', which is not"},
        {HEADER "A,0,9,1,1,1,3 15\n", "bad.csv:2: processing_time is '3 15', which is not"},
        {HEADER "A,0,9,1,1,Säge,3\nB,0,9,1,1,S\xE4ge,3\n", "bad.csv:3: these bytes are not text"},
        {HEADER "#A,0,9,1,1,2,3\nA,0,9,1,1,1,3\n",
         "bad.csv:2: this row starts with #, unlike line 3"},
        {"job,release,due,weight,operation,machine,processing_time,note\nA,0,9,1,1,1,3,\"\nB,0,9,1,"
         "1,1,3,\"\n",
         "bad.csv:2: a quote opens here and takes in whole rows"},
        {HEADER "A,0,9,1,1,1,3\nB,0,9,1,0,1,3\n",
         "bad.csv:3: operations count from 0 here, but job 'A' starts at 1 in line 2"},
        {HEADER "#7,0,9,1,1,1,3\n#8,0,9,1,1,1,-3\n", "bad.csv:3: processing_time is -3"},
        {HEADER "#7,0,9,1,1,1,3\n#8,0,9,1,1,1,\n", "bad.csv:3: processing_time is empty"},
        {HEADER "A,0,9,1,1,1\n", "bad.csv:2: processing_time is empty"},
        {HEADER ",0,9,1,1,1,1\n", "bad.csv:2: job is empty"},
        {HEADER "A,0,9,1,1,1,1,5\n", "bad.csv:2: this row has 8 fields, but the header has 7"},
        {HEADER "A,0,9,1,-1,1,1\n", "bad.csv:2: operation is '-1', but must be a step's number"},
        {HEADER "A,0,9,1,3,1,1\n\nA,0,9,1,1,1,1\n",
         "bad.csv:2: job 'A' has operation 3 but no operation 2"},
        {HEADER "A,0,9,1,1,1,1\nB,0,9,1,2,1,1\n",
         "bad.csv:3: job 'B' has operation 2 but no operation 1"},
        {HEADER "A,0,9,1,1,1,1\nA,0,9,1,1,1,2\n",
         "bad.csv:3: operation 1 of job 'A' is already on machine '1' in line 2"},
        {HEADER "A,0,9,1,1,1,1\nA,0,8,1,2,1,1\n",
         "bad.csv:3: job 'A' has due 8 here, but 9 in line 2"},
        {HEADER "\"A\nB\",0,9,1,1,1,1\n\"C,0,9,1,1,1,1\n", "bad.csv:4: this quote is never closed"},
        {HEADER "\"A\"x,0,9,1,1,1,1\n", "bad.csv:2: text follows the closing quote"},
        {HEADER "A,0,\"1,250\",1,1,1,1\n",
         "bad.csv:2: the ',' in '1,250' could mark decimals or thousands"},
        {SEMICOLON_HEADER "A;0;1.250;1;1;1;1\n", "bad.csv:2: the '.' in '1.250' could mark"},
        {SEMICOLON_HEADER "A;0;1.250;1;1;1;1,5\n",
         "bad.csv:2: processing_time is '1,5', but line 2 has '1.250'"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(js_instance_read(write_file("bad.csv", cases[i][0]), NULL, &failure), cases[i][1]);
    }
    REFUSES(js_instance_read(write_bytes("bad.csv", "job,due\n\0x", 10), NULL, &failure),
            "bad.csv:2: these bytes are not text");
    REFUSES(js_instance_read("absent.csv", NULL, &failure),
            "absent.csv: cannot read: No such file");
    REFUSES(js_instance_read(".", NULL, &failure), ".: cannot read: Is a directory");
}
