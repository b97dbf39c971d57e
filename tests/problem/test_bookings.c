/* What is left to do at --now, by a table of bookings. The times are worked out by hand. */
#include "support/jobs.h"

#include <zip.h>

TestSuite(bookings, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define NOW "now=2026-04-14 08:00|time_unit=minutes"
#define AT(time) "2026-04-14 " time
#define ORDERS "Order,Item,Qty\n0071,Gear,10\n72,Gear,20"
#define BOOKED NOW "|routings=r.csv|bookings=b.csv"

static void books_as(const char *bookings, const char *expected) {
    write_file("b.csv", bookings);
    HAS_ROUTES(read_jobs(ORDERS, BOOKED), expected);
}

Test(bookings, bookings_are_a_third_table) {
    write_file("r.csv",
               "Item,Seq,Operation,Machine,Min/pc\nGear,10,Turn,L1/L2,2\nGear,20,Hob,H,3\n");
    books_as("Order,Op,Good qty,Posting date\n71,0010,4,2026-04-13\n71,10,6,2026-04-13\n"
             "72,10,7,2026-04-13\n72,10,-2,2026-04-13\n9,10,1,2026-04-13\n72,10,15,2026-04-15",
             "0071 20:H=30; 72 10:L1=30|L2=30 20:H=60");
    books_as("Order,Operation,Machine,Start,End\n71,turn,L1," AT("06:00,")
                 AT("06:20\n") "72,Turn,L2," AT("07:50,"),
             "0071 20:H=30; 72 10:L2=40 20:H=60");
    books_as("Order,Machine,Qty,Final\n71,H,9,X\n72,L1,5,", "72 10:L1=30|L2=30 20:H=60");
    books_as("Order,Op,Machine,Timestamp,Event\n71,10,L1,2026-04-14 06:00,start\n"
             "71,10,L1,2026-04-14 06:20,complete\n72,10,H,2026-04-14 07:00,start\n"
             "71,20,H,2026-04-14 06:30,start\n71,20,H,2026-04-14 06:40,pause",
             "0071 20:H=30; 72 10:H=40 20:H=60");
    write_file("b.csv", "Order,Op,Qty\n72,30,1");
    REFUSES_ALL({ORDERS, BOOKED, "b.csv:2: job '72' has no operation '30'"},
                {ORDERS, "routings=r.csv|bookings=b.csv", "b.csv:1: bookings need --now"},
                {ORDERS "\n72,Gear,5", BOOKED, "b.csv:2: the order '72' has several lines"});
    write_file("b.csv", "Order,Op,Hours\n72,10,1");
    REFUSES_ALL({ORDERS, BOOKED, "b.csv:1: bookings need a 'finished_at'"});
}

Test(bookings, an_open_booking_works_off_what_the_closed_ones_left) {
    write_file("b.csv", "Job,Op,Machine,Start,End,Qty\nA,1,Y,0,45,4\nA,1,Y,80,,");
    runs_as("Job,Op,Machine,Qty,Time per piece,Setup\nA,1,X/Y,10,10,5\nB,1,Y,1,1,",
            WORDS("--now", "100", "--bookings", "b.csv"), "A,1,Y,80,140 B,1,Y,140,141");
}

Test(bookings, an_outside_step_may_be_booked) {
    write_file("b.csv", "Job,Op,Machine,Start,End\nA,,X,0,10\nA,2,Coaters Ltd,20,");
    runs_as("Job,Op,Machine,Time,lead_time\nA,1,X,10,\nA,2,,,500\nA,3,Y,5,",
            WORDS("--now", "100", "--bookings", "b.csv"), "A,3,Y,520,525");
}

#define JOB "Job,Op,Machine,Qty,Min/pc\nA,1,X,10,10\nA,2,Y,10,1"
#define DAY "2026-04-13"
/* As long as the whole of the first operation. */
#define SPAN DAY " 06:00," DAY " 07:40"

/* Each case is the bookings, and the minutes that they leave of the first operation's 100. */
static void leave(const char *const (*cases)[3]) {
    for (; (*cases)[0]; cases++) {
        js_path expected = strcmp((*cases)[1], "0") == 0
                               ? js_path_format("A 2:Y=10")
                               : js_path_format("A 1:X=%s 2:Y=10", (*cases)[1]);
        js_path options = js_path_format(NOW "|bookings=b.csv|%s", (*cases)[2] ? (*cases)[2] : "");
        write_file("b.csv", (*cases)[0]);
        check_routes((*cases)[0], 0, read_jobs(JOB, options.text), expected.text);
    }
}

static void refuses(const char *bookings, const char *message) {
    write_file("b.csv", bookings);
    REFUSES(read_jobs(JOB, NOW "|bookings=b.csv"), message);
}

Test(bookings, the_pieces_are_found_among_other_quantities) {
    leave(CASES({"Job,Op,Posting Date,Output Quantity\nA,1," DAY ",4", "60"},
                {"Job,Op,Posting Date,Quantity,Output Quantity\nA,1," DAY ",45,4", "60"},
                {"Job,Op,Start,End,Labor Qty\nA,1," SPAN ",4", "60"},
                {"Job,Op,Start,End,Order Qty,Qty\nA,1," SPAN ",10,4", "60"},
                {"Job,Op,Good,Scrap\nA,1,,2\nA,1,8,", "0"},
                {"Job,Op,Date,Yield\nA,1," DAY ",4", "60"},
                {"Job,Op,Date,Cumulative good qty\nA,1," DAY ",4\nA,1," DAY ",7", "30"},
                {"Job,Op,Date,Total Qty\nA,1," DAY ",4\nA,1," DAY ",7", "30",
                 "columns=quantity_done=Total Qty"},
                {"Job,Op,Date,Total Completed Qty\nA,1," DAY ",4\nA,1," DAY ",3", "30"}));
    refuses("Job,Op,Start,End,Total Qty\nA,1," SPAN ",4", "--columns 'quantity_done=Total Qty'");
    refuses("Job,Op,Start,End,Qty moved\nA,1," SPAN ",4", "--columns 'quantity_done=Qty moved'");
    refuses("Job,Op,Date,Quantity\nA,1," DAY ",45", "b.csv:2: 'Quantity' comes to 45");
    refuses("Job,Op,Qty complete\nA,1,4\nA,1,7\nA,1,9", "If it has running totals");
}

Test(bookings, an_end_alone_finishes_only_what_has_had_its_time) {
    leave(
        CASES({"Job,Op,Clock In,Clock Out\nA,1," DAY " 06:00," DAY " 06:30", "70"},
              {"Job,Op,Date,Clock In,Clock Out\nA,1," DAY ",06:00,07:00", "40"},
              {"Job,Op,Start,End\nA,1," DAY " 06:00," DAY " 07:25", "0"},
              {"Job,Op,Start,End,Order Qty\nA,1," SPAN ",10", "0"},
              {"Job,Op,Start,End\nA,1," DAY " 06:00," DAY " 06:30\nA,2," AT("07:55,"), "0"},
              {"Job,Op,ClockInDate,ClockInTime,ClockOutTime\nA,1," DAY ",23:30,00:15", "55"},
              {"Job,Op,Finished at\nA,1," DAY " 06:00", "0"},
              {"Job,Op,Timestamp,Action\nA,1," DAY " 06:00,Start\nA,1," DAY " 06:30,Stop", "100"},
              {"Job,Op,Timestamp,Action\nA,1," DAY " 06:00,Start\nA,1," DAY " 06:30,Finish", "0"}));
    write_file("b.csv", "Job,Op,Start,End,Status\nA,1," DAY " 06:00," DAY " 06:10,Closed");
    HAS_TEXT(warnings_of(read_jobs(JOB, NOW "|bookings=b.csv")), "less than half their planned");
    write_file("b.csv", "Job,Op,Finished at,Hours\nA,1," DAY " 06:00,0.5");
    HAS_TEXT(warnings_of(read_jobs(JOB, NOW "|bookings=b.csv")), "whatever 'Hours' says");
    refuses("Job,Op,Start,End\nA,1," DAY " 06:00," DAY " 05:00", "b.csv:2: finished_at is before");
    refuses("Job,Op,Date,Hours\nA,1," DAY ",0.5", "bookings need a 'finished_at'");
    refuses("Job,Op,Timestamp,Code\nA,1," DAY " 06:00,B10", "bookings need a 'finished_at'");
}

Test(bookings, a_setup_finishes_nothing) {
    leave(CASES({"Job,Op,Start,End,Type\nA,1," SPAN ",Set-up", "100"},
                {"Job,Op,Start,End,Labor Type\nA,1," SPAN ",S", "100"},
                {"Job,Op,Start,End,Activity,Status\nA,1," SPAN ",Setup,Completed", "100"},
                {"Job,Op,Start,End,Type\nA,1," SPAN ",Run", "0"}));
}

Test(bookings, reversed_pieces_are_taken_back_once) {
    leave(CASES({"Job,Op,Yield,Reversed\nA,1,10,X\nA,1,4,", "60"},
                {"Job,Op,Gutmenge,Storniert\nA,1,10,X\nA,1,-10,\nA,1,4,", "60"},
                {"Job,Op,Qty,Reversed\nA,1,10,Yes\nA,1,-10,Yes\nA,1,4,No", "60"},
                {"Job,Op,Qty,Type\nA,1,10,Output\nA,1,10,Reversal\nA,1,4,Output", "60"},
                {"Job,Op,Qty,Status\nA,1,10,Reversed\nA,1,4,Posted", "60"},
                {"Job,Op,Qty,Final\nA,1,10,X\nA,1,-10,", "100"},
                {"Job,Op,Start,End,Reversed\nA,1," SPAN ",X", "100"}));
}

Test(bookings, a_forgotten_booking_works_nothing_off) {
    const char *const *flags = WORDS("--now", "2026-04-14 08:00", "--bookings", "b.csv");
    write_file("b.csv", "Job,Op,Start,End,Qty\nA,1,2026-04-02 06:00,,\nA,1," SPAN ",4");
    runs_as(JOB, flags,
            "A,1,X," AT("08:00:00,") AT("09:00:00") " A,2,Y," AT("09:00:00,") AT("09:10:00"));
    HAS_TEXT(warnings_of(read_jobs(JOB, NOW "|bookings=b.csv")), "taken as forgotten");
    write_file("b.csv", "Job,Op,Start,End\nA,1,2026-04-02 06:00,");
    runs_as(JOB, flags,
            "A,1,X," AT("08:00:00,") AT("09:40:00") " A,2,Y," AT("09:40:00,") AT("09:50:00"));
}

static void add_part(zip_t *zip, const char *name, const char *xml) {
    const char *path = write_file(name[0] == '_' ? name + strlen("_rels/") : name, xml);
    cr_assert_geq(zip_file_add(zip, name, zip_source_file(zip, path, 0, 0), 0), 0);
}

static void add_sheet(zip_t *zip, const char *name, const char *csv) {
    js_text xml = {0};
    js_text_add(&xml, "<worksheet><sheetData><row>");
    for (size_t length = 0; *csv; csv += length + (csv[length] != '\0')) {
        length = strcspn(csv, ",\n");
        js_text_printf(&xml, "<c t='inlineStr'><is><t>%.*s</t></is></c>%s", (int)length, csv,
                       csv[length] == '\n' ? "</row><row>" : "");
    }
    js_text_add(&xml, "</row></sheetData></worksheet>");
    add_part(zip, name, js_text_string(&xml));
    js_text_destroy(&xml);
}

#define LINK(id, kind, target)                                                                     \
    "<Relationship Id='" id                                                                        \
    "' Type='http://purl.oclc.org/ooxml/officeDocument/relationships/" kind "' Target='" target    \
    "'/>"

/* A workbook with the job's route and one more sheet. */
static js_instance *read_beside(const char *name, const char *csv, const char *options) {
    zip_t *zip = zip_open("book.xlsx", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_part(zip, "_rels/.rels", LINK("1", "officeDocument", "book.xml"));
    add_part(zip, "_rels/book.xml.rels",
             "<r>" LINK("1", "worksheet", "1.xml") LINK("2", "worksheet", "2.xml") "</r>");
    add_part(zip, "book.xml",
             js_path_format("<workbook><sheet name='Route' r:id='1'/><sheet name='%s' r:id='2'/>"
                            "</workbook>",
                            name)
                 .text);
    add_sheet(zip, "1.xml", JOB);
    add_sheet(zip, "2.xml", csv);
    cr_assert_eq(zip_close(zip), 0);
    return read_jobs_at("book.xlsx", options);
}

Test(bookings, a_sheet_has_them_only_if_it_says_so) {
    static const char *const spans = "Job,Op,Machine,Start,End\nA,1,X," SPAN;
    HAS_ROUTES(read_beside("Last plan", spans, NOW), "A 1:X=100 2:Y=10");
    HAS_ROUTES(read_beside("Bookings", spans, NOW), "A 2:Y=10");
    HAS_ROUTES(read_beside("Sheet2", spans, NOW), "A 1:X=100 2:Y=10");
    HAS_TEXT(warnings_of(read_beside("Sheet2", spans, NOW)), "--bookings 'book.xlsx:Sheet2'");
    HAS_ROUTES(read_beside("Sheet2", spans, NOW "|bookings=book.xlsx:Sheet2"), "A 2:Y=10");
    HAS_ROUTES(read_beside("Labor", "Order,Op,Start,End,Good qty\nA,1," SPAN ",4", NOW),
               "A 1:X=60 2:Y=10");
    HAS_ROUTES(read_beside("Order confirmations", "Order,Customer\nA,Smith", NOW),
               "A 1:X=100 2:Y=10");
}
