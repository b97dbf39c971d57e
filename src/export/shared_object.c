#include "export/shared_object.h"

#include "base/host_settings.h"
#include "base/scratch.h"

#include <dlfcn.h>
#include <elf.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_BYTES = 500000000 };

/* A pipe is left unread. */
static bool read_elf_header(const char *path, Elf64_Ehdr *header) {
    struct stat status;
    *header = (Elf64_Ehdr){0};
    int file =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0) {
        return false;
    }
    bool is_elf =
        read(file, header, sizeof *header) > 0 && memcmp(header->e_ident, ELFMAG, SELFMAG) == 0;
    close(file);
    return is_elf;
}

bool js_is_object_file(const char *path) {
    Elf64_Ehdr header;
    return read_elf_header(path, &header);
}

/* dlopen crashes on a file that is cut short, and calls one for another CPU missing. */
static bool check_loadable(const js_text *bytes, js_error *error) {
    Elf64_Ehdr header = {0};
    size_t size = bytes->length;
    if (size >= sizeof header) {
        memcpy(&header, bytes->data, sizeof header);
    }
    if (size < sizeof header || header.e_shoff > size ||
        (size_t)header.e_shnum * header.e_shentsize > size - header.e_shoff) {
        return JS_FAIL_INPUT(error, "this shared object is cut short");
    }
    Elf64_Ehdr own;
    if (read_elf_header("/proc/self/exe", &own) && own.e_machine != header.e_machine) {
        return JS_FAIL_INPUT(error, "this file is for another kind of processor");
    }
    return header.e_type == ET_DYN ||
           JS_FAIL_INPUT(error, "this is no shared object; export a .so, or link with cc -shared");
}

static void *load(const char *copy, js_error *error) {
    JS_WITH_OWN_SETTINGS; /* one that was linked with -Ofast changes the rounding as it loads */
    void *handle = dlopen(copy, RTLD_NOW | RTLD_LOCAL);
    if (!handle) {
        const char *cause = dlerror();
        cause += strncmp(cause, copy, strlen(copy)) == 0 ? strlen(copy) + strlen(": ") : 0;
        js_error_set(error, JS_ERROR_INPUT, "cannot load it: %s", cause);
    }
    return handle;
}

static js_path path_of(int copy) {
    return js_path_format("/proc/self/fd/%d", copy);
}

static bool load_from_memory(js_shared_object *object, const js_text *bytes, js_error *error) {
    object->copy = memfd_create("jitshop-policy", MFD_CLOEXEC);
    if (object->copy < 0) {
        return false;
    }
    bool written = write(object->copy, bytes->data, bytes->length) == (ssize_t)bytes->length;
    object->handle = written ? load(path_of(object->copy).text, error) : NULL;
    if (!object->handle) {
        close(object->copy);
        object->copy = -1;
    }
    return object->handle != NULL;
}

/* For a system that forbids files in memory, or has no /proc. */
static bool load_from_disk(js_shared_object *object, const js_text *bytes, js_error *error) {
    js_scratch folder;
    if (!js_scratch_create(&folder, error)) {
        return false;
    }
    js_path copy = js_path_in(folder.path.text, "policy.so");
    object->handle = js_file_write(copy.text, bytes, error) ? load(copy.text, error) : NULL;
    js_scratch_destroy(&folder);
    return object->handle != NULL;
}

bool js_shared_object_open(js_shared_object *object, const char *path, js_error *error) {
    js_text bytes = {0};
    *object = (js_shared_object){.copy = -1};
    bool ok = js_file_read_at_most(path, MOST_BYTES, &bytes, error) &&
              ((check_loadable(&bytes, error) && (load_from_memory(object, &bytes, error) ||
                                                  load_from_disk(object, &bytes, error))) ||
               JS_FAIL_WITHIN(error, "%s", path));
    js_text_destroy(&bytes);
    return ok;
}

void js_shared_object_close(js_shared_object *object) {
    if (!object->handle) {
        return;
    }
    dlclose(object->handle);
    /* Some libraries cannot be unloaded, and the next copy must not get such a one's name. */
    if (object->copy >= 0 && !dlopen(path_of(object->copy).text, RTLD_NOW | RTLD_NOLOAD)) {
        close(object->copy);
    }
    *object = (js_shared_object){0};
}
