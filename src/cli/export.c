#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "export/c_file.h"
#include "export/contents.h"
#include "export/link.h"
#include "front/policy_file.h"
#include "jit/object.h"

#include <string.h>
#include <sys/stat.h>

typedef enum { IR, ASSEMBLY, SHARED, OBJECT, C_FILE } output_kind;

typedef struct {
    const js_arguments *arguments;
    const char *out;     /* NULL for standard output */
    js_path header_path; /* empty when no header goes with it */
    output_kind kind;
    js_target target;
} job;

static bool kind_by_extension(job *j, js_error *error) {
    static const char *const extensions[] = {[SHARED] = ".so", [OBJECT] = ".o", [C_FILE] = ".c"};
    const char *dot = strrchr(j->out, '.');
    for (size_t i = SHARED; dot && i < JS_COUNT(extensions); i++) {
        if (strcmp(dot, extensions[i]) == 0) {
            j->kind = (output_kind)i;
            j->header_path = js_path_format("%.*s.h", (int)(dot - j->out), j->out);
            return true;
        }
    }
    return JS_FAIL_INPUT(error, "--out %s: the name must end in .so, .o or .c", j->out);
}

static bool choose_kind(job *j, js_error *error) {
    static const char *const forms[] = {[IR] = "ir", [ASSEMBLY] = "asm"};
    if (!js_argument_value(j->arguments, "--emit")) {
        return j->out ? kind_by_extension(j, error)
                      : JS_FAIL_INPUT(error, "export needs --out FILE, ending in .so, .o or .c; or "
                                             "--emit ir|asm to show the code");
    }
    size_t form = 0;
    js_error no_kind;
    if (j->out && kind_by_extension(j, &no_kind)) {
        return JS_FAIL_INPUT(error, "--emit gives text, which is no %s; leave out one of the two",
                             strrchr(j->out, '.'));
    }
    bool ok = js_argument_choice(j->arguments, "--emit", forms, JS_COUNT(forms), &form, error);
    j->kind = (output_kind)form;
    return ok;
}

static bool choose_target(job *j, js_error *error) {
    const char *architecture = js_argument_value(j->arguments, "--target");
    const char *cpu = js_argument_value(j->arguments, "--cpu");
    bool has_linker = js_argument_value(j->arguments, "--linker") != NULL;
    if (j->kind == C_FILE && (architecture || cpu)) {
        return JS_FAIL_INPUT(error, "a .c file suits any CPU; leave out --target and --cpu");
    }
    if (j->kind != SHARED && has_linker) {
        return JS_FAIL_INPUT(error, "only a .so is linked; leave out --linker");
    }
    return js_target_choose(&j->target, architecture, cpu, error) &&
           (j->kind != SHARED || j->target.is_host || has_linker ||
            JS_FAIL_INPUT(error,
                          "a .so for %s needs that system's linker, such as --linker "
                          "%.*s-linux-gnu-gcc; or export a .o and link it there",
                          architecture, (int)strcspn(j->target.triple, "-"), j->target.triple));
}

/* The user never named the header, and policy.c may well be their own work. */
static bool check_replaceable(const job *j, const char *path, js_error *error) {
    struct stat status;
    if (js_policy_flags_read_file(j->arguments, path)) {
        return JS_FAIL_INPUT(error, "%s is the policy's own file; choose another --out", path);
    }
    if (js_argument_value(j->arguments, "--overwrite") || stat(path, &status) != 0 ||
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

static bool make_output(const job *j, const js_export_contents *contents, js_text *content,
                        js_error *error) {
    static const js_code_form forms[] = {[IR] = JS_CODE_IR,
                                         [ASSEMBLY] = JS_CODE_ASSEMBLY,
                                         [SHARED] = JS_CODE_OBJECT,
                                         [OBJECT] = JS_CODE_OBJECT};
    if (j->kind == C_FILE) {
        js_export_write_c(&contents->plan, content);
        return js_text_check(content, error);
    }
    js_text object = {0};
    bool links = j->kind == SHARED;
    bool ok = js_export_compile(&contents->plan, &j->target, forms[j->kind],
                                links ? &object : content, error) &&
              (!links || js_link_shared(&object, js_argument_value(j->arguments, "--linker"),
                                        js_export_contents_needs_libm(contents), content, error));
    js_text_destroy(&object);
    return ok;
}

static bool write_files(const job *j, const js_export_contents *contents, js_error *error) {
    js_text content = {0};
    js_text header = {0};
    js_export_write_header(&contents->plan, &header);
    bool ok =
        make_output(j, contents, &content, error) &&
        (j->out ? js_folder_create_for(j->out, error) && js_file_write(j->out, &content, error)
                : js_print_text(stdout, &content, error)) &&
        (!j->header_path.text[0] || js_file_write(j->header_path.text, &header, error));
    js_text_destroy(&content);
    js_text_destroy(&header);
    return ok;
}

static bool export_policy(const job *j, const js_policy_set *chosen, js_error *error) {
    const char *prefix = js_argument_value(j->arguments, "--prefix");
    js_text objectives = {0};
    js_policy_describe_objectives(chosen, 0, &objectives);
    js_export_label label = {chosen->ids[0], js_text_string(&objectives),
                             chosen->trained_on ? chosen->trained_on : "",
                             prefix ? prefix : "policy"};
    js_export_contents contents;
    bool ok = js_export_contents_create(&contents, chosen->policies, label, error) &&
              js_text_check(&objectives, error) && write_files(j, &contents, error);
    js_export_contents_destroy(&contents);
    js_text_destroy(&objectives);
    return ok;
}

static bool announce(const job *j, const js_policy_set *chosen, js_error *error) {
    js_note_growing_terminals(chosen->policies);
    js_text text = {0};
    if (j->header_path.text[0]) {
        js_text_add(&text, "Exported ");
        js_text_add_printable(&text, chosen->ids[0]);
        js_text_printf(&text, " as %s, with the header %s\n", j->out, j->header_path.text);
    }
    return js_print_text(stderr, &text, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.arguments = arguments, .out = js_argument_value(arguments, "--out")};
    js_policy_set chosen = {0};
    bool ok = choose_kind(&j, error) && choose_target(&j, error) &&
              js_policy_flags_read(&chosen, arguments, NULL, error) &&
              (!j.out || check_replaceable(&j, j.out, error)) &&
              (!j.header_path.text[0] || check_replaceable(&j, j.header_path.text, error)) &&
              export_policy(&j, &chosen, error) && (common->quiet || announce(&j, &chosen, error));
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
