#include "format/sheets.h"
#include "format/xlsx.h"
#include "support/jobs.h"

#include <zip.h>

TestSuite(workbooks, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define FOLDER PROJECT_DIR "/tests/data/workbooks/"

Test(workbooks, cells_read_as_a_spreadsheet_shows_them) {
    for (const char *const *file = WORDS(FOLDER "planner.xlsx", FOLDER "planner-libreoffice.xlsx");
         *file; file++) {
        js_instance *jobs = read_jobs_at(*file, NULL);
        MUST(jobs);
        cr_expect_str_eq(js_timeline_format(&jobs->shop->timeline, 0).text, "2026-03-02 06:30:00");
        cr_expect_eq(jobs->operations[0].due, 41.5 * 60);
        cr_expect_eq(jobs->operations[2].release, 30);
        cr_expect_eq(jobs->operations[2].due, 24.5 * 60);
        cr_expect(jobs->job_details[1].urgent);
        HAS_TEXT(jobs->notes, "sheets not read: 'Read me', 'Old'");
        HAS_ROUTES(jobs,
                   "00042 10:Saw & <Mill>=1800 20:Saw & <Mill>=30; B_x0041_ 10:M1=1.5|M2=1.5");
    }
}

Test(workbooks, a_sheet_is_chosen_by_name) {
    REFUSES(read_jobs_at(FOLDER "months.xlsx", NULL),
            "the sheets 'March', 'April' could each hold the operations");
    REFUSES(read_jobs_at(FOLDER "months.xlsx:May", NULL),
            "no sheet 'May'; its sheets are 'March', 'April'");
    REFUSES(read_jobs_at(FOLDER "months.xlsx:April", NULL),
            "months.xlsx:April:2: 'Duration' is a formula with no stored value");
    HAS_ROUTES(read_jobs_at(FOLDER "months.xlsx:march", NULL), "A 1:M=0.3");
    HAS_ROUTES(read_jobs_at(FOLDER "planner.xlsx:Old", NULL), "Z 1:M=1");
}

static void replace_sheet(const char *path, const char *xml) {
    run_tool(WORDS("cp", FOLDER "months.xlsx", path));
    zip_t *zip = zip_open(path, 0, NULL);
    cr_assert(zip &&
              zip_file_add(zip, "xl/worksheets/sheet1.xml",
                           zip_source_buffer(zip, xml, strlen(xml), 0), ZIP_FL_OVERWRITE) >= 0);
    cr_assert_eq(zip_close(zip), 0);
}

Test(workbooks, damage_and_blown_up_sizes_are_refused) {
    static const char *const cases[][2] = {
        {"<!DOCTYPE a [<!ENTITY b \"c\">]><worksheet/>", "is not plain XML"},
        {"<worksheet><row>", "is not plain XML"},
        {"<worksheet><row><c r=\"A9999999\"><v>1</v></c></row></worksheet>", "outside its sheet"},
        {"<worksheet><row><c t=\"s\"><v>99</v></c></row></worksheet>", "a cell's text is lost"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        replace_sheet("bad.xlsx", cases[i][0]);
        REFUSES(read_jobs_at("bad.xlsx", NULL), cases[i][1]);
    }
    js_text raw = {0};
    js_zip_reader archive;
    MUST(js_file_read(FOLDER "months.xlsx", &raw, &failure));
    REFUSES(read_jobs_at(write_bytes("cut.xlsx", raw.data, raw.length / 2), NULL),
            "damaged or cut short");
    MUST(js_zip_open(&archive, "big.xlsx", &raw, &failure));
    archive.unpacked = JS_MAX_UNPACKED_BYTES - 100;
    REFUSES(js_zip_read_xml(&archive, "xl/worksheets/sheet1.xml", (js_xml_handlers){0}, &failure),
            "may unpack to 1000 MB");
    js_zip_close(&archive);
    js_text_destroy(&raw);
    REFUSES(read_jobs("\xD0\xCF\x11\xE0", NULL), "the old format (.xls)");
}

Test(workbooks, a_schedule_has_date_cells_and_its_names_stay_text) {
    write_file(
        "jobs.csv",
        "job,step,machine,duration (h),release\n=1+1,OP10,<a>&_x0041_\x01,1.5,2026-03-02 23:00\n");
    SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--schedule", "plan.xlsx");
    js_sheets sheets = {0};
    MUST(js_sheets_read(&sheets, "plan.xlsx", &failure));
    cr_expect_str_eq(sheets.items->text.data,
                     "job,operation,machine,start,end\n"
                     "=1+1,OP10,<a>&_x0041_\x01,2026-03-02 23:00:00,2026-03-03 00:30:00");
    js_sheets_destroy(&sheets);
    zip_t *zip = zip_open("plan.xlsx", 0, NULL);
    char xml[4096] = "";
    zip_file_t *file = zip_fopen(zip, "xl/worksheets/sheet1.xml", 0);
    cr_assert(zip_fread(file, xml, sizeof xml - 1) > 0);
    HAS_TEXT(
        xml,
        "<c r=\"D2\" s=\"1\"><v>46083.958333333"); /* spreadsheets number 2 March 2026 as 46083 */
    cr_expect_null(strstr(xml, "<f>"));
    zip_fclose(file);
    zip_discard(zip);
}
