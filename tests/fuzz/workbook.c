/* A workbook. Its checksums would stop nearly every change, so an input that is no archive holds
 * the parts of one, with a form feed after each: sheet, shared strings and styles. */
#include "base/file.h"
#include "format/zipped_xml.h"
#include "fuzz.h"
#include "problem/job_file/job_file.h"

#include <string.h>
#include <zip.h>

static void add(zip_t *zip, const char *name, const void *data, size_t size) {
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, data, size, 0), 0);
    insist(index >= 0 && zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0,
           "a part is added");
}

static const char *pack(const uint8_t *data, size_t size) {
    static const char *const fixed[][2] = {
        {"_rels/.rels", "<Relationship Type='officeDocument' Target='w.xml'/>"},
        {"w.xml", "<sheet name='S' id='0'/>"},
        {"_rels/w.xml.rels",
         "<r><Relationship Id='0' Type='worksheet' Target='0'/><Relationship Type='sharedStrings' "
         "Target='1'/><Relationship Type='styles' Target='2'/></r>"}};
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    zip_source_keep(source);
    for (size_t i = 0, at = 0; i < 3; i++) {
        add(zip, fixed[i][0], fixed[i][1], strlen(fixed[i][1]));
        const uint8_t *feed = at < size ? memchr(data + at, '\f', size - at) : NULL;
        size_t end = feed ? (size_t)(feed - data) : size;
        if (at < end) {
            add(zip, js_path_format("%zu", i).text, data + at, end - at);
        }
        at = end + 1;
    }
    static char bytes[1 << 20];
    insist(zip_close(zip) == 0 && zip_source_open(source) == 0, "the archive is made");
    const char *path = as_file(0, bytes, (size_t)zip_source_read(source, bytes, sizeof bytes));
    zip_source_close(source);
    zip_source_free(source);
    return path;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bool is_archive = js_is_zip(&(js_text){.data = (char *)data, .length = size});
    js_instance *instance =
        js_instance_read(is_archive ? as_file(0, data, size) : pack(data, size), NULL, &failure);
    accepted(instance != NULL);
    js_instance_destroy(instance);
    return 0;
}
