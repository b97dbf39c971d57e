#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "export/c_file.h"
#include "export/contents.h"
#include "export/header.h"
#include "export/link.h"
#include "front/policy_file.h"
#include "jit/object.h"

#include <string.h>
#include <sys/stat.h>

typedef enum { IR, ASSEMBLY, SHARED, OBJECT, C_FILE } product;

typedef struct {
    const js_arguments *arguments;
    const char *out;     /* NULL for standard output */
    js_path header_path; /* empty when no header goes with it */
    product product;
    js_target target;
} order;

static bool product_by_extension(order *o, js_error *error) {
    static const char *const extensions[] = {[SHARED] = ".so", [OBJECT] = ".o", [C_FILE] = ".c"};
    const char *dot = strrchr(o->out, '.');
    for (size_t i = SHARED; dot && i < JS_COUNT(extensions); i++) {
        if (strcmp(dot, extensions[i]) == 0) {
            o->product = (product)i;
            o->header_path = js_path_format("%.*s.h", (int)(dot - o->out), o->out);
            return true;
        }
    }
    return JS_FAIL_INPUT(error, "--out %s: the name must end in .so, .o or .c", o->out);
}

static bool choose_product(order *o, js_error *error) {
    static const char *const forms[] = {[IR] = "ir", [ASSEMBLY] = "asm"};
    if (!js_argument_value(o->arguments, "--emit")) {
        return o->out ? product_by_extension(o, error)
                      : JS_FAIL_INPUT(error, "export needs --out FILE, ending in .so, .o or .c; or "
                                             "--emit ir|asm to show the code");
    }
    size_t form = 0;
    js_error no_product;
    if (o->out && product_by_extension(o, &no_product)) {
        return JS_FAIL_INPUT(error, "--emit gives text, which is no %s; leave out one of the two",
                             strrchr(o->out, '.'));
    }
    bool ok = js_argument_choice(o->arguments, "--emit", forms, JS_COUNT(forms), &form, error);
    o->product = (product)form;
    return ok;
}

static bool choose_target(order *o, js_error *error) {
    const char *architecture = js_argument_value(o->arguments, "--target");
    const char *cpu = js_argument_value(o->arguments, "--cpu");
    bool has_linker = js_argument_value(o->arguments, "--linker") != NULL;
    if (o->product == C_FILE && (architecture || cpu)) {
        return JS_FAIL_INPUT(error, "a .c file suits any CPU; leave out --target and --cpu");
    }
    if (o->product != SHARED && has_linker) {
        return JS_FAIL_INPUT(error, "only a .so is linked; leave out --linker");
    }
    return js_target_choose(&o->target, architecture, cpu, error) &&
           (o->product != SHARED || o->target.is_host || has_linker ||
            JS_FAIL_INPUT(error,
                          "a .so for %s needs that system's linker, such as --linker "
                          "%.*s-linux-gnu-gcc; or export a .o and link it there",
                          architecture, (int)strcspn(o->target.triple, "-"), o->target.triple));
}

/* The user never named the header, and policy.c may well be their own work. */
static bool check_replaceable(const order *o, const char *path, js_error *error) {
    struct stat status;
    if (js_policy_flags_read_file(o->arguments, path)) {
        return JS_FAIL_INPUT(error, "%s is the policy's own file; choose another --out", path);
    }
    if (js_argument_value(o->arguments, "--overwrite") || stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode) || status.st_size == 0) {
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

static bool make_product(const order *o, const js_export_contents *contents, js_text *content,
                         js_error *error) {
    static const js_code_form forms[] = {[IR] = JS_CODE_IR,
                                         [ASSEMBLY] = JS_CODE_ASSEMBLY,
                                         [SHARED] = JS_CODE_OBJECT,
                                         [OBJECT] = JS_CODE_OBJECT};
    if (o->product == C_FILE) {
        js_export_write_c(&contents->plan, content);
        return js_text_check(content, error);
    }
    js_text object = {0};
    bool links = o->product == SHARED;
    bool ok = js_export_compile(&contents->plan, &o->target, forms[o->product],
                                links ? &object : content, error) &&
              (!links || js_link_shared(&object, js_argument_value(o->arguments, "--linker"),
                                        js_export_contents_needs_libm(contents), content, error));
    js_text_destroy(&object);
    return ok;
}

static bool deliver(const order *o, const js_export_contents *contents, js_error *error) {
    js_text content = {0};
    js_text header = {0};
    js_export_write_header(&contents->plan, &header);
    bool ok =
        make_product(o, contents, &content, error) &&
        (o->out ? js_folder_create_for(o->out, error) && js_file_write(o->out, &content, error)
                : js_print_text(stdout, &content, error)) &&
        (!o->header_path.text[0] || js_file_write(o->header_path.text, &header, error));
    js_text_destroy(&content);
    js_text_destroy(&header);
    return ok;
}

static bool export_policy(const order *o, const js_policy_set *chosen, js_error *error) {
    const char *prefix = js_argument_value(o->arguments, "--prefix");
    js_text objectives = {0};
    js_policy_describe_objectives(chosen, 0, &objectives);
    js_export_label label = {chosen->ids[0], js_text_string(&objectives),
                             chosen->trained_on ? chosen->trained_on : "",
                             prefix ? prefix : "policy"};
    js_export_contents contents;
    bool ok = js_export_contents_create(&contents, chosen->policies, label, error) &&
              js_text_check(&objectives, error) && deliver(o, &contents, error);
    js_export_contents_destroy(&contents);
    js_text_destroy(&objectives);
    return ok;
}

static bool announce(const order *o, const js_policy_set *chosen, js_error *error) {
    js_note_growing_terminals(chosen->policies);
    js_text text = {0};
    if (o->header_path.text[0]) {
        js_text_add(&text, "Exported ");
        js_text_add_printable(&text, chosen->ids[0]);
        js_text_printf(&text, " as %s, with the header %s\n", o->out, o->header_path.text);
    }
    return js_print_text(stderr, &text, error);
}

static bool run(const js_arguments *arguments, js_error *error) {
    order o = {.arguments = arguments, .out = js_argument_value(arguments, "--out")};
    js_policy_set chosen = {0};
    bool ok = choose_product(&o, error) && choose_target(&o, error) &&
              js_policy_flags_read(&chosen, arguments, NULL, error) &&
              (!o.out || check_replaceable(&o, o.out, error)) &&
              (!o.header_path.text[0] || check_replaceable(&o, o.header_path.text, error)) &&
              export_policy(&o, &chosen, error) &&
              (js_argument_value(arguments, "--quiet") || announce(&o, &chosen, error));
    js_policy_set_destroy(&chosen);

    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--out", "FILE", "a .so, a .o or a .c; a header is written beside it", false},
    {"--emit", "ir|asm", "show the code as LLVM IR or assembly instead", false},
    {"--prefix", "NAME", "what the functions' names start with (policy)", false},
    {"--target", "ARCH", "x86_64 or aarch64 (this machine's)", false},
    {"--cpu", "NAME", "such as native or x86-64-v3 (the baseline, which runs on any)", false},
    {"--linker", "PROGRAM", "a compiler or linker for a .so (cc, gcc, clang, ld, ld.lld)", false},
    {"--overwrite", NULL, "replace files even if they are no earlier export", false},
    JS_QUIET_FLAG,
    {0},
};

const js_command js_export_command = {
    .name = "export",
    .summary = "Write a policy as a shared object, an object file or C",
    .usage = "(FRONT.json[:ID] | --jsr NAME --mar NAME) (--out FILE | --emit ir|asm)",
    .examples = "  jitshop export runs/first/front.json --out policy.so\n"
                "  jitshop export runs/first/front.json:t_max --prefix urgent --out urgent.c\n"
                "  jitshop export runs/first/front.json --target aarch64 --out policy.o\n"
                "  jitshop export --jsr WSPT --mar WQT --emit asm\n",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};
