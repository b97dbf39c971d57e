#include "front/policy_export.h"

#include "base/memory.h"
#include "export/c_file.h"
#include "export/contents.h"
#include "export/link.h"
#include "front/policy_file.h"

#include <string.h>
#include <sys/stat.h>

bool js_export_choose_kind(js_export_request *request, js_error *error) {
    static const char *const extensions[] = {
        [JS_EXPORT_SHARED] = ".so", [JS_EXPORT_OBJECT] = ".o", [JS_EXPORT_C] = ".c"};
    const char *out = request->out;
    const char *dot = strrchr(out, '.');
    for (size_t i = JS_EXPORT_SHARED; dot && i < JS_COUNT(extensions); i++) {
        if (strcmp(dot, extensions[i]) == 0) {
            request->kind = (js_export_kind)i;
            request->header_path = js_path_format("%.*s.h", (int)(dot - out), out);
            return true;
        }
    }
    return JS_FAIL_INPUT(error, "--out %s: the name must end in .so, .o or .c", out);
}

bool js_export_choose_target(js_export_request *request, js_error *error) {
    js_export_request *r = request;
    if (r->kind == JS_EXPORT_C && (r->architecture || r->cpu)) {
        return JS_FAIL_INPUT(error, "a .c file suits any CPU; leave out --target and --cpu");
    }
    if (r->kind != JS_EXPORT_SHARED && r->linker) {
        return JS_FAIL_INPUT(error, "only a .so is linked; leave out --linker");
    }
    if (r->kind == JS_EXPORT_C || !r->engine) {
        return r->kind == JS_EXPORT_C ||
               JS_FAIL_INPUT(error, "machine code needs the JIT engine; a .c file does not");
    }
    return r->engine->choose_target(&r->target, r->architecture, r->cpu, error) &&
           (r->kind != JS_EXPORT_SHARED || r->target.is_host || r->linker ||
            JS_FAIL_INPUT(error,
                          "a .so for %s needs that system's linker, such as --linker "
                          "%.*s-linux-gnu-gcc; or export a .o and link it there",
                          r->architecture, (int)strcspn(r->target.triple, "-"), r->target.triple));
}

/* The user never named the header, and policy.c may well be their own work. */
static bool check_replaceable(const js_export_request *r, const char *path, js_error *error) {
    struct stat status;
    if (!path || r->overwrites || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0) {
        return true;
    }
    js_text old = {0};
    bool ok = js_file_read(path, &old, error) &&
              (memmem(old.data, old.length, JS_EXPORT_MARK, strlen(JS_EXPORT_MARK)) ||
               JS_FAIL_INPUT(error,
                             "%s is there already, and is no earlier export; choose another "
                             "--out, or add --overwrite",
                             path));
    js_text_destroy(&old);
    return ok;
}

static bool make_output(const js_export_request *r, const js_export_contents *contents,
                        js_text *content, js_error *error) {
    static const js_code_form forms[] = {[JS_EXPORT_IR] = JS_CODE_IR,
                                         [JS_EXPORT_ASSEMBLY] = JS_CODE_ASSEMBLY,
                                         [JS_EXPORT_SHARED] = JS_CODE_OBJECT,
                                         [JS_EXPORT_OBJECT] = JS_CODE_OBJECT};
    if (r->kind == JS_EXPORT_C) {
        js_export_write_c(&contents->plan, content);
        return js_text_check(content, error);
    }
    js_text object = {0};
    bool links = r->kind == JS_EXPORT_SHARED;
    bool ok = r->engine->compile_export(&contents->plan, &r->target, forms[r->kind],
                                        links ? &object : content, error) &&
              (!links || js_link_shared(&object, r->linker, js_export_contents_needs_libm(contents),
                                        content, error));
    js_text_destroy(&object);
    return ok;
}

static bool write_files(const js_export_request *r, const js_export_contents *contents,
                        js_error *error) {
    js_text content = {0};
    js_text header = {0};
    js_export_write_header(&contents->plan, &header);
    bool ok = make_output(r, contents, &content, error) && js_folder_create_for(r->out, error) &&
              js_file_write(r->out, &content, error) &&
              (!r->header_path.text[0] || js_file_write(r->header_path.text, &header, error));
    js_text_destroy(&content);
    js_text_destroy(&header);
    return ok;
}

bool js_export_policy(const js_export_request *request, const js_policy_set *chosen, js_text *shown,
                      js_error *error) {
    const js_export_request *r = request;
    if (!check_replaceable(r, r->out, error) || !check_replaceable(r, r->header_path.text, error)) {
        return false;
    }
    js_text objectives = {0};
    js_policy_describe_objectives(chosen, 0, &objectives);
    js_export_label label = {chosen->ids[0],
                             js_text_string(&objectives),
                             chosen->trained_on ? chosen->trained_on : "",
                             r->prefix ? r->prefix : "policy",
                             r->interface_version,
                             js_objective_name(js_next_objective(chosen->picked_for, 0))};
    js_export_contents contents;
    bool ok = js_export_contents_create(&contents, chosen->policies, label, error) &&
              js_text_check(&objectives, error) &&
              (r->out ? write_files(r, &contents, error) : make_output(r, &contents, shown, error));
    js_export_contents_destroy(&contents);
    js_text_destroy(&objectives);
    return ok;
}
