#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "front/policy_export.h"
#include "jit/jit.h"

#include <string.h>

static bool choose_kind(js_export_request *r, const js_arguments *arguments, js_error *error) {
    static const char *const forms[] = {[JS_EXPORT_IR] = "ir", [JS_EXPORT_ASSEMBLY] = "asm"};
    if (!js_argument_value(arguments, "--emit")) {
        return r->out ? js_export_choose_kind(r, error)
                      : JS_FAIL_INPUT(error, "export needs --out FILE, ending in .so, .o or .c; or "
                                             "--emit ir|asm to show the code");
    }
    size_t form = 0;
    js_error no_kind;
    if (r->out && js_export_choose_kind(r, &no_kind)) {
        return JS_FAIL_INPUT(error, "--emit gives text, which is no %s; leave out one of the two",
                             strrchr(r->out, '.'));
    }
    bool ok = js_argument_choice(arguments, "--emit", forms, JS_COUNT(forms), &form, error);
    r->kind = (js_export_kind)form;
    return ok;
}

static bool check_outputs(const js_export_request *r, const js_arguments *arguments,
                          js_error *error) {
    const char *header = r->header_path.text;
    return js_check_spares_inputs(arguments, "--out", r->out, error) &&
           js_check_spares_inputs(arguments, "the header", header, error) &&
           (!r->out || !js_same_file(r->out, header) ||
            JS_FAIL_INPUT(error, "--out %s and its header %s are one file", r->out, header));
}

static bool announce(const js_export_request *r, const js_policy_set *chosen, js_error *error) {
    js_print_policy_warnings(chosen->policies);
    js_print_event_order_warning(chosen, NULL);
    js_text text = {0};
    if (r->header_path.text[0]) {
        js_text_add(&text, "Exported ");
        js_text_add_printable(&text, chosen->ids[0]);
        js_text_printf(&text, " as %s, with the header %s\n", r->out, r->header_path.text);
    }
    return js_print_text(stderr, &text, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    js_export_request r = {.engine = JS_ENGINE_JIT,
                           .out = js_argument_value(arguments, "--out"),
                           .prefix = js_argument_value(arguments, "--prefix"),
                           .architecture = js_argument_value(arguments, "--target"),
                           .cpu = js_argument_value(arguments, "--cpu"),
                           .linker = js_argument_value(arguments, "--linker"),
                           .overwrites = js_argument_value(arguments, "--overwrite") != NULL};
    js_policy_set chosen = {0};
    js_text shown = {0};
    bool ok = js_argument_whole(arguments, "--interface", 1, JS_INTERFACE_VERSION,
                                &r.interface_version, error) &&
              choose_kind(&r, arguments, error) && js_export_choose_target(&r, error) &&
              check_outputs(&r, arguments, error) &&
              js_policy_flags_read(&chosen, arguments, NULL, error) &&
              js_export_policy(&r, &chosen, &shown, error) &&
              (r.out || js_print_text(stdout, &shown, error)) &&
              (common->quiet || announce(&r, &chosen, error));
    js_text_destroy(&shown);
    js_policy_set_destroy(&chosen);
    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--out", "FILE", "a .so, a .o or a .c; a header is written beside it", false},
    {"--emit", "ir|asm", "show the code as LLVM IR or assembly instead", false},
    {"--prefix", "NAME", "what the functions' names start with (policy)", false},
    {"--interface", "N", "its version; 5 names what its rows hold (the lowest that serves)", false},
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
