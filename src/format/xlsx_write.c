#include "base/date.h"
#include "base/memory.h"
#include "format/xlsx.h"

#include <string.h>
#include <zip.h>

enum { MOST_ROWS = 1048576, DATE_STYLE = 1, HEADER_STYLE = 2 };

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define SCHEMAS "http://schemas.openxmlformats.org/"
#define MAIN "xmlns=\"" SCHEMAS "spreadsheetml/2006/main\""
#define KINDS SCHEMAS "officeDocument/2006/relationships"
#define RELATIONSHIPS(items)                                                                       \
    XML "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\">" items "</Relationships>"
#define RELATIONSHIP(id, kind, target)                                                             \
    "<Relationship Id=\"" id "\" Type=\"" KINDS "/" kind "\" Target=\"" target "\"/>"
#define PART(name, kind)                                                                           \
    "<Override PartName=\"/xl/" name "\" ContentType=\"application/"                               \
    "vnd.openxmlformats-officedocument.spreadsheetml." kind "+xml\"/>"

static const char content_types[] =
    XML "<Types xmlns=\"" SCHEMAS "package/2006/content-types\"><Default Extension=\"rels\" "
        "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
        "<Default Extension=\"xml\" ContentType=\"application/xml\"/>" PART("workbook.xml",
                                                                            "sheet.main")
            PART("worksheets/sheet1.xml", "worksheet") PART("styles.xml", "styles") "</Types>";

static const char styles[] = XML
    "<styleSheet " MAIN "><numFmts count=\"1\">"
    "<numFmt numFmtId=\"164\" formatCode=\"yyyy\\-mm\\-dd\\ hh:mm:ss\"/></numFmts>"
    "<fonts count=\"2\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font>"
    "<font><b/><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts>"
    "<fills count=\"2\"><fill><patternFill patternType=\"none\"/></fill>"
    "<fill><patternFill patternType=\"gray125\"/></fill></fills>"
    "<borders count=\"1\"><border/></borders><cellStyleXfs count=\"1\"><xf/></cellStyleXfs>"
    "<cellXfs count=\"3\"><xf xfId=\"0\"/><xf numFmtId=\"164\" xfId=\"0\" applyNumberFormat=\"1\"/>"
    "<xf fontId=\"1\" xfId=\"0\" applyFont=\"1\"/></cellXfs><cellStyles count=\"1\">"
    "<cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles></styleSheet>";

/* A to ZZ. */
static void add_reference(js_text *xml, size_t column, size_t row) {
    if (column >= 26) {
        js_text_printf(xml, "%c", (char)('A' + column / 26 - 1));
    }
    js_text_printf(xml, "%c%zu", (char)('A' + column % 26), row);
}

static void begin_cell(js_xlsx_writer *writer, int style) {
    if (writer->column == 0) {
        js_text_printf(&writer->rows, "<row r=\"%zu\">", writer->row_count + 1);
    }
    js_text_add(&writer->rows, "<c r=\"");
    add_reference(&writer->rows, writer->column++, writer->row_count + 1);
    js_text_printf(&writer->rows, "\" s=\"%d\"", style);
}

/* XML cannot hold control characters, U+FFFE or U+FFFF, so the format has escapes for them. */
static void add_escaped(js_text *xml, const char *text) {
    for (const char *at = text; *at; at++) {
        unsigned char letter = (unsigned char)*at;
        if (strncmp(at, "\xEF\xBF", 2) == 0 && (unsigned char)at[2] >= 0xBE) {
            js_text_printf(xml, "_xFF%02X_", (unsigned char)at[2] + 0x40U);
            at += 2;
        } else if ((letter < ' ' && letter != '\n') || (letter == '_' && at[1] == 'x')) {
            js_text_printf(xml, "_x%04X_", letter);
        } else if (strchr("<>&", letter)) {
            js_text_printf(xml, "&#%d;", letter);
        } else {
            js_text_add_bytes(xml, at, 1);
        }
    }
}

void js_xlsx_add_text(js_xlsx_writer *writer, const char *text) {
    begin_cell(writer, writer->row_count == 0 ? HEADER_STYLE : 0);
    js_text_add(&writer->rows, " t=\"inlineStr\"><is><t xml:space=\"preserve\">");
    add_escaped(&writer->rows, text);
    js_text_add(&writer->rows, "</t></is></c>");
}

static void add_value(js_xlsx_writer *writer, double number, int style) {
    begin_cell(writer, style);
    js_text_add(&writer->rows, "><v>");
    js_text_add_number(&writer->rows, number);
    js_text_add(&writer->rows, "</v></c>");
}

void js_xlsx_add_number(js_xlsx_writer *writer, double number) {
    add_value(writer, number, 0);
}

void js_xlsx_add_date(js_xlsx_writer *writer, double seconds) {
    add_value(writer, JS_SERIAL_OF_1970 + seconds / JS_DAY, DATE_STYLE);
}

void js_xlsx_end_row(js_xlsx_writer *writer) {
    js_text_add(&writer->rows, "</row>");
    writer->width = js_max_size(writer->width, writer->column);
    writer->column = 0;
    writer->row_count++;
}

/* The header stays in view, and can filter. A date shows only in a column that is wide enough. */
static void write_sheet(const js_xlsx_writer *writer, js_text *xml) {
    js_text_printf(xml,
                   XML
                   "<worksheet " MAIN "><sheetViews><sheetView workbookViewId=\"0\">"
                   "<pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" "
                   "state=\"frozen\"/></sheetView></sheetViews><cols><col min=\"1\" max=\"%zu\" "
                   "width=\"20\" customWidth=\"1\"/></cols><sheetData>",
                   writer->width);
    js_text_add_bytes(xml, writer->rows.data, writer->rows.length);
    js_text_add(xml, "</sheetData><autoFilter ref=\"A1:");
    add_reference(xml, writer->width - 1, writer->row_count);
    js_text_add(xml, "\"/></worksheet>");
}

/* A fixed date and a light compression: the same rows give the same bytes, soon. */
static bool add_member(zip_t *zip, const char *name, const char *content) {
    const time_t in_2000 = 946728000;
    zip_source_t *source = zip_source_buffer(zip, content, strlen(content), 0);
    zip_int64_t index = source ? zip_file_add(zip, name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    return zip_file_set_mtime(zip, (zip_uint64_t)index, in_2000, 0) == 0 &&
           zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 3) == 0;
}

static bool copy_out(zip_source_t *source, js_text *file) {
    if (zip_source_open(source) != 0) {
        return false;
    }
    char block[1 << 14];
    zip_int64_t count = 0;
    while ((count = zip_source_read(source, block, sizeof block)) > 0) {
        js_text_add_bytes(file, block, (size_t)count);
    }
    zip_source_close(source);
    return count == 0 && !file->failed;
}

/* In memory, so only memory can fail. */
static bool pack(const char *workbook, const char *sheet, js_text *file) {
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_TRUNCATE, NULL) : NULL;
    if (zip) {
        zip_source_keep(source);
    }
    bool ok =
        zip && add_member(zip, "[Content_Types].xml", content_types) &&
        add_member(zip, "_rels/.rels",
                   RELATIONSHIPS(RELATIONSHIP("rId1", "officeDocument", "xl/workbook.xml"))) &&
        add_member(zip, "xl/workbook.xml", workbook) &&
        add_member(zip, "xl/_rels/workbook.xml.rels",
                   RELATIONSHIPS(RELATIONSHIP("rId1", "worksheet", "worksheets/sheet1.xml")
                                     RELATIONSHIP("rId2", "styles", "styles.xml"))) &&
        add_member(zip, "xl/styles.xml", styles) &&
        add_member(zip, "xl/worksheets/sheet1.xml", sheet) && zip_close(zip) == 0;
    if (zip && !ok) {
        zip_discard(zip);
    }
    ok = ok && copy_out(source, file);
    zip_source_free(source);
    return ok;
}

bool js_xlsx_finish(js_xlsx_writer *writer, const char *sheet_name, js_text *file,
                    js_error *error) {
    js_text workbook = {0};
    js_text sheet = {0};
    js_text_printf(&workbook,
                   XML
                   "<workbook " MAIN " xmlns:r=\"" KINDS "\"><bookViews><workbookView/></bookViews>"
                   "<sheets><sheet name=\"%s\" sheetId=\"1\" r:id=\"rId1\"/></sheets></workbook>",
                   sheet_name);
    write_sheet(writer, &sheet);
    bool ok = (writer->row_count <= MOST_ROWS ||
               JS_FAIL_INPUT(error, "a sheet may have %d rows, and this has %zu; write CSV instead",
                             MOST_ROWS, writer->row_count)) &&
              js_text_check(&writer->rows, error) && js_text_check(&workbook, error) &&
              js_text_check(&sheet, error) &&
              (pack(workbook.data, sheet.data, file) || js_out_of_memory(error));
    js_text_destroy(&workbook);
    js_text_destroy(&sheet);
    js_text_destroy(&writer->rows);
    return ok;
}
