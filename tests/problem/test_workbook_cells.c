/* What a workbook stores and shows, by ECMA-376 and as programs write it. */
#include "base/file.h"
#include "base/memory.h"
#include "format/sheets.h"
#include "problem/job_file/duration.h"
#include "support/jobs.h"

#include <zip.h>

TestSuite(workbook_cells, .init = enter_scratch_folder, .fini = leave_scratch_folder);

/* All may be NULL. */
typedef struct {
    const char *formats[4]; /* of the styles 1 to 4 */
    const char *styles;     /* in place of those */
    const char *columns;
    const char *after_rows;
    const char *properties;
    const char *calculation;
    char slash; /* in the archive's names */
} extras;

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(value) "<c><v>" #value "</v></c>"
#define STYLED(style, value) "<c s='" #style "'><v>" #value "</v></c>"
#define FORMULA(value) "<c><f>X</f><v>" #value "</v></c>"
#define ROW(cells) "<row>" cells "</row>"
#define HEADER(more) "<row>" TEXT("job") TEXT("machine") more "</row>"
#define JOB(name, more) "<row>" TEXT(name) TEXT("M") more "</row>"
#define BOOK(rows, ...) write_book(rows, (extras){.slash = '/', __VA_ARGS__})
#define RELATIONSHIP(id, kind, target)                                                             \
    "<Relationship Id='" id                                                                        \
    "' Type='http://purl.oclc.org/ooxml/officeDocument/relationships/" kind "' Target='" target    \
    "'/>"

static const char *or_empty(const char *text) {
    return text ? text : "";
}

static void add_part(zip_t *zip, js_path name, char slash, const char *xml) {
    for (char *at = name.text; (at = strchr(at, '/')); at++) {
        *at = slash;
    }
    zip_source_t *source = zip_source_buffer(zip, strdup(xml), strlen(xml), 1);
    cr_assert_geq(zip_file_add(zip, name.text, source, 0), 0);
}

/* In the strict form, without the cells' references, and with targets that take detours. */
static const char *write_book(const char *rows, extras e) {
    js_text formats = {0};
    js_text styles = {0};
    for (int i = 0; i < 4 && e.formats[i]; i++) {
        js_text_printf(&formats, "<numFmt numFmtId='%d' formatCode='%s'/>", 70000 + i,
                       e.formats[i]);
        js_text_printf(&styles, "<xf numFmtId='%d'/>", 70000 + i);
    }
    zip_t *zip = zip_open("book.xlsx", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    const js_path parts[][2] = {
        {{"_rels/.rels"}, {RELATIONSHIP("1", "officeDocument", "/xl/book.xml")}},
        {{"xl/_rels/book.xml.rels"},
         {"<r>" RELATIONSHIP("1", "worksheet", "./sheets\\1.xml")
              RELATIONSHIP("2", "styles", "../xl/styles.xml") "</r>"}},
        {{"xl/book.xml"},
         js_path_format(
             "<workbook><workbookPr %s/><sheet name='S' r:id='1'/><calcPr %s/></workbook>",
             or_empty(e.properties), or_empty(e.calculation))},
        {{"xl/styles.xml"},
         js_path_format("<s><numFmts>%s</numFmts><cellXfs><xf/>%s</cellXfs></s>",
                        js_text_string(&formats), e.styles ? e.styles : js_text_string(&styles))},
        {{"xl/sheets/1.xml"},
         js_path_format("<worksheet xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'><cols>%s"
                        "</cols><sheetData>%s</sheetData>%s</worksheet>",
                        or_empty(e.columns), rows, or_empty(e.after_rows))}};
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        add_part(zip, parts[i][0], e.slash, parts[i][1].text);
    }
    cr_assert_eq(zip_close(zip), 0);
    js_text_destroy(&formats);
    js_text_destroy(&styles);
    return "book.xlsx";
}

static void expect_text(const char *path, const char *expected) {
    js_sheets sheets = {0};
    MUST(js_sheets_read(&sheets, path, &failure));
    cr_expect_str_eq(sheets.items->text.data, expected);
    js_sheets_destroy(&sheets);
}

#define CHOICE(first, fallback)                                                                    \
    "<mc:AlternateContent><mc:Choice Requires='a'>" first "</mc:Choice><mc:Fallback>" fallback     \
    "</mc:Fallback></mc:AlternateContent>"

Test(workbook_cells, a_cell_counts_once) {
    static const char *const cases[][2] = {
        {"<c t='inlineStr'><v>1</v><is><t>30</t></is></c>", "30"},
        {"<c t='inlineStr'><is><r><t>3</t></r><r><t>0</t></r></is><v>1</v></c>", "30"},
        {"<c t='inlineStr'><v>30</v></c>", "30"},
        {"<c t='n'><v>30</v><is><t>1</t></is></c>", "30"},
        {"<c t='inlineStr'><is><t>東</t><rPh><t>ひがし</t></rPh></is></c>", "東"},
        {"<c><v>1</v><extLst><v>2</v><f/></extLst></c>", "1"},
        {CHOICE(NUMBER(1), NUMBER(2)) NUMBER(3), "2,3"},
        {"<c t='inlineStr'><is>" CHOICE("<r><t>a</t></r>", "<r><t>b</t></r>") "</is></c>", "b"},
        {"<c xmlns:r='http://a'><v>1</v></c><c r='D1'><v>2</v></c>" NUMBER(3), "1,,,2,3"},
        {"<c t='b'><v>false</v></c><c t='b'><v>true</v></c>", "FALSE,TRUE"},
        {TEXT("_xD842__xDFB7_ _xD842_ _x005F_x0041_"), "𠮷 _xD842_ _x0041_"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        expect_text(BOOK(js_path_format("<row>%s</row>", cases[i][0]).text), cases[i][1]);
    }
    expect_text(BOOK(ROW(STYLED(1, 0.5) STYLED(2, 0.5)),
                     .styles = CHOICE("<xf numFmtId='20'/>", "<xf/>") "<xf numFmtId='20'/>"),
                "0.5,12:00:00");
    expect_text(write_book(ROW(STYLED(1, 0.5)), (extras){{"h:mm"}, .slash = '\\'}), "12:00:00");
}

Test(workbook_cells, times_and_dates_are_their_stored_values) {
    static const char *const cases[][4] = {
        {"hh:mm:ss", "n", "2.777777777777778E-05", "00:00:02.400"},
        {"h:mm", "n", "3.858024691358025E-06", "00:00:00.333333333"},
        {"h:mm", "n", "0.0001", "00:00:08.640"},
        {"h:mm", "n", "0.020833", "00:30:00"},
        {"h:mm", "n", "0.0625000000072760", "01:30:00"},
        {"h:mm", "n", " 0.0625\n", "01:30:00"},
        {"[m]", "n", "1.25", "30:00:00"},
        {"[h]:mm;-[h]:mm", "n", "-0.0625", "-01:30:00"},
        {"h:mm;;", "n", "0", "00:00:00"},
        {"[&lt;1]h:mm;0.0", "n", "0.5", "12:00:00"},
        {"[&lt;1]h:mm;0.0", "n", "1.5", "1.5"},
        {"[&gt;=1]0.0;h:mm", "n", "0.5", "12:00:00"},
        {"0.0 h", "n", "1.5", "1.5"},
        {"[Red]#,##0,", "n", "12500", "12500"},
        {"0%", "n", "0.85", "0.85"},
        {"0000", "n", "42", "0042"},
        {"[$-407]dd.mm.yyyy;@", "n", "46083", "2026-03-02"},
        {"yyyy-mm-dd h:mm", "n", "46083.33333328", "2026-03-02 08:00:00"},
        {"yyyy-mm-dd", "n", "-53688", "1753-01-01"},
        {"yyyy-mm-dd", "d", "2026-03-02T00:00:00", "2026-03-02"},
        {"yyyy-mm-dd", "d", "2026-03-02T08:00:00Z", "2026-03-02T08:00:00Z"},
        {"h:mm", "d", "1899-12-30T01:30:00", "01:30:00"},
        {"h:mm", "d", "07:59:59.99999999999680", "08:00:00"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_path row =
            js_path_format(ROW("<c s='1' t='%s'><v>%s</v></c>"), cases[i][1], cases[i][2]);
        expect_text(BOOK(row.text, .formats = {cases[i][0]}), cases[i][3]);
    }
}

Test(workbook_cells, a_merged_cell_hides_the_values_under_it) {
    const char *rows = ROW(NUMBER(1) NUMBER(2) NUMBER(3) "<c/>" NUMBER(4))
        ROW(NUMBER(5) NUMBER(6) NUMBER(7) NUMBER(8) NUMBER(9)) ROW(NUMBER(10) NUMBER(11));
    expect_text(BOOK(rows, .after_rows = "<mergeCell ref='B1:C2'/><mergeCell ref='D1:D2'/>"
                                         "<mergeCell ref='A3:B3'/><mergeCell ref='E2:E3'/>"),
                "1,2,,,4\n5,2,,,9\n10,,,,9");
    js_instance *jobs =
        read_jobs_at(BOOK(ROW(TEXT("job") TEXT("M1") TEXT("M2")) ROW(TEXT("A") NUMBER(5) NUMBER(6))
                              ROW(TEXT("B") NUMBER(1) NUMBER(2)),
                          .after_rows = "<mergeCell ref='B2:C2'/>"),
                     "columns=machine=*");
    MUST(jobs);
    HAS_TEXT(jobs->warnings, "row 2 of the sheet 'S': a cell is merged across 'M1' and 'M2'");
    HAS_ROUTES(jobs, "A 1:M1=5; B 1:M1=1|M2=2");
}

Test(workbook_cells, a_name_is_what_its_format_shows) {
    static const char *const cases[][3] = {
        {"\"WO-\"00000", "42", "WO-00042"},
        {"\\A\\-0\\/\\1", "42", "A-42/1"},
        {"000\\-00", "1234", "012-34"},
        {"0\\.00", "12345", "123.45"},
        {"[Blue]0000;@", "42", "0042"},
        {"\"No. \"General", "42.5", "No. 42.5"},
        {"\"J\"0.0", "42.25", "J42.25"},
        {"[=1]\"One\";[=2]\"Two\";0", "2", "Two"},
        {"[&gt;99]\"B\"0;\"S\"0", "42", "S42"},
        {"#,##0.00", "1042", "1042"},
        {"_(* #,##0_);_(* \\(#,##0\\);_(* \"-\"??_);_(@_)", "0", "0"},
        {"0.00E+00", "42", "42"},
        {"# ?/?", "42", "42"},
        {";;;", "42", "42"},
        {"Ö-@", "42", "Ö-42"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_path rows = js_path_format(HEADER(TEXT("duration"))
                                          ROW("<c s='1'><v>%s</v></c>" TEXT("M") NUMBER(5)),
                                      cases[i][1]);
        HAS_ROUTES(read_jobs_at(BOOK(rows.text, .formats = {cases[i][0]}), NULL),
                   js_path_format("%s 1:M=5", cases[i][2]).text);
    }
    HAS_ROUTES(read_jobs_at(BOOK(HEADER(TEXT("qty") TEXT("time per piece"))
                                     ROW("<c s='1' t='str'><v>7a</v></c>" STYLED(2, 1) STYLED(3, 10)
                                             NUMBER(2)),
                                 .formats = {"\"WO \"@", "\"Saw \"0", "0 \"pcs\""}),
                            NULL),
               "WO 7a 1:Saw 1=20");
}

Test(workbook_cells, a_unit_in_a_format_counts) {
    static const char *const cases[][3] = {
        {"0.0\" h\"", "1.125", "67.5"}, {"0.0\\ \"Std.\"", "1.5", "90"},
        {"General\\ \\h", "2", "120"},  {"0.0 h", "0.5", "30"},
        {"0\" min\"", "45", "45"},      {"# ?/?\" days\"", "0.5", "720"},
        {"0.0,\" s\"", "90000", "1.5"}, {"[&lt;9]0\" h\";0\" min\"", "8", "480"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_path rows = js_path_format(HEADER(TEXT("duration")) JOB("A", "<c s='1'><v>%s</v></c>"),
                                      cases[i][1]);
        HAS_ROUTES(read_jobs_at(BOOK(rows.text, .formats = {cases[i][0]}), "time_unit=min"),
                   js_path_format("A 1:M=%s", cases[i][2]).text);
    }
    const char *rows = HEADER(TEXT("duration") TEXT("due")) JOB("A", STYLED(1, 2) STYLED(1, 3))
        JOB("B", STYLED(2, 30));
    HAS_ROUTES(read_jobs_at(BOOK(rows, .formats = {"0 \"h\"", "0.0 \"hrs\""}), NULL),
               "A 1:M=2; B 1:M=30");
    REFUSES(read_jobs_at(BOOK(rows, .formats = {"0 \"h\"", "0 \"min\""}), NULL),
            "S:3: the cells' formats show several units; add --time-unit");
    REFUSES(read_jobs_at(BOOK(rows, .formats = {"0 \"h\"", "0 \"min/pc\""}), "time_unit=min"),
            "S:3: the cell's format shows the unit 'min/pc'");
    js_instance *jobs =
        read_jobs_at(BOOK(rows, .formats = {"0 \"h\"", "0 \"shifts\""}), "time_unit=min");
    MUST(jobs);
    cr_expect_eq(jobs->operations[0].due, 180);
    HAS_TEXT(jobs->warnings, "'duration' is read without the 'shifts' that its format shows");
    HAS_ROUTES(jobs, "A 1:M=120; B 1:M=30");
    HAS_ROUTES(read_jobs_at(BOOK(HEADER(TEXT("duration")) JOB("A", TEXT("45 min"))
                                     JOB("B", STYLED(1, 1.125)),
                                 .formats = {"0 \"h\""}),
                            NULL),
               "A 1:M=45; B 1:M=67.5");
}

Test(workbook_cells, a_duration_as_pandas_writes_it_gets_a_warning) {
    js_instance *jobs =
        read_jobs_at(BOOK(HEADER(TEXT("duration")) JOB("A", STYLED(1, 0.0625)), .formats = {"0"}),
                     "time_unit=h");
    MUST(jobs);
    HAS_TEXT(jobs->warnings, "end the title in (days)");
    js_instance_destroy(jobs);
    jobs = read_jobs_at(
        BOOK(HEADER(TEXT("duration (days)")) JOB("A", STYLED(1, 0.0625)), .formats = {"0"}),
        "time_unit=h");
    MUST(jobs);
    cr_expect_str_empty(jobs->warnings);
    HAS_ROUTES(jobs, "A 1:M=1.5");
}

#define WITH_SETUPS(time, setup) HEADER(TEXT("duration") TEXT("setup_time")) JOB("A", time setup)

Test(workbook_cells, a_formula_needs_a_true_result) {
    const char *asks = "fullCalcOnLoad='1'";
    HAS_ROUTES(read_jobs_at(BOOK(WITH_SETUPS(NUMBER(5), FORMULA(0))), NULL), "A 1:M=5");
    for (const char *const *way =
             WORDS(asks, "calcCompleted='false'", "calcMode='manual' calcOnSave='0'");
         *way; way++) {
        REFUSES(read_jobs_at(BOOK(WITH_SETUPS(NUMBER(5), FORMULA(0)), .calculation = *way), NULL),
                "S:2: 'setup_time' is a formula that was never calculated");
    }
    REFUSES(read_jobs_at(BOOK(WITH_SETUPS(NUMBER(5), "<c t='str'><f>X</f><v/></c>"),
                              .after_rows = "<sheetCalcPr fullCalcOnLoad='true'/>"),
                         NULL),
            "'setup_time' is a formula that was never calculated");
    REFUSES(read_jobs_at(BOOK(WITH_SETUPS(FORMULA(0), FORMULA(2)), .calculation = asks), NULL),
            "'duration' is a formula that was never calculated");
    HAS_ROUTES(
        read_jobs_at(BOOK(HEADER(TEXT("duration") TEXT("remark")) JOB("A", NUMBER(5) FORMULA(0)),
                          .calculation = asks),
                     NULL),
        "A 1:M=5");
    js_instance *jobs =
        read_jobs_at(BOOK(WITH_SETUPS(FORMULA(5), FORMULA(0)), .calculation = asks), NULL);
    MUST(jobs);
    HAS_TEXT(jobs->notes, "stored results are read");
    HAS_TEXT(jobs->warnings, "'setup_time' is read as 0");
    HAS_ROUTES(jobs, "A 1:M=5");
}

Test(workbook_cells, hidden_rows_and_columns_are_read_with_a_note) {
    js_instance *jobs = read_jobs_at(
        BOOK(HEADER(TEXT("duration") TEXT("remark")) "<row hidden='1'/>" JOB(
                 "A", NUMBER(5)) "<row hidden='true'>" TEXT("B") TEXT("M") NUMBER(6) "</row>",
             .columns = "<col min='3' max='16384' hidden='1'/>"),
        NULL);
    MUST(jobs);
    HAS_TEXT(jobs->notes, "row 4 of the sheet 'S' is hidden");
    HAS_TEXT(jobs->notes, "hidden columns that are read: 'duration'\n");
    HAS_ROUTES(jobs, "A 1:M=5; B 1:M=6");
}

Test(workbook_cells, day_numbers_count_from_the_workbooks_own_day) {
    BOOK(HEADER(TEXT("duration") TEXT("release")) JOB("A", NUMBER(60) NUMBER(44621.25))
             JOB("B", NUMBER(60) STYLED(1, 44622)),
         .formats = {"d.m.yy"}, .properties = "date1904='true'");
    const outcome *run = SUCCEEDS("simulate", "book.xlsx", "--jsr", "SPT", "--time-unit", "min",
                                  "--date-order", "serial", "--now", "44621.5", "--schedule", "-");
    HAS_TEXT(run->out, "A,1,M,2026-03-02 12:00:00");
    HAS_TEXT(run->out, "B,1,M,2026-03-03 00:00:00");
}

Test(workbook_cells, a_schedule_shows_the_offset_where_the_jobs_have_several) {
    write_file("jobs.csv", "job,release,machine,duration (min)\n"
                           "A,2026-03-28T08:00+01:00,M,1\nB,2026-03-30T08:00+02:00,M,1\n");
    SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--schedule", "plan.xlsx");
    expect_text("plan.xlsx", "job,operation,machine,start,end\n"
                             "A,1,M,2026-03-28 08:00:00+01:00,2026-03-28 08:01:00+01:00\n"
                             "B,1,M,2026-03-30 07:00:00+01:00,2026-03-30 07:01:00+01:00");
}

Test(workbook_cells, iso_durations_have_a_fixed_length) {
    static const struct {
        const char *text;
        double seconds;
    } cases[] = {{"PT12.345S", 12.345},     {"PT1,500H", 5400}, {"P0Y0M0DT0H1M0S", 60},
                 {"P1DT2H30M", 95400},      {"P2W", 1209600},   {"P1D2H30M", 95400},
                 {"P0Y0M1DT0.000S", 86400}, {"pt45m", 2700}};
    js_written_duration read;
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        cr_expect(js_written_duration_parse(cases[i].text, &read), "%s", cases[i].text);
        cr_expect_eq(read.seconds, cases[i].seconds, "%s", cases[i].text);
    }
    for (const char *const *bad = WORDS("P1M2D", "P1M", "P1MT5M", "P1Y", "P0Y2M0DT1H", "P1D30M",
                                        "P", "PT", "PT5", "PT1S1H", "PT1D", "P1", "1m 2d");
         *bad; bad++) {
        cr_expect_not(js_written_duration_parse(*bad, &read), "%s", *bad);
    }
}
