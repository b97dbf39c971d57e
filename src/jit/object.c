#include "jit/object.h"

#include "base/memory.h"
#include "jit/emit_export.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/Core.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* LLVM ends the process on a CPU that it does not know, and its C API cannot list them. The first
 * of each is the baseline. */
static const char *const x86_cpus[] = {
    "x86-64",         "x86-64-v2",      "x86-64-v3", "x86-64-v4",  "nehalem",
    "sandybridge",    "haswell",        "broadwell", "skylake",    "skylake-avx512",
    "icelake-server", "sapphirerapids", "alderlake", "silvermont", "goldmont",
    "znver1",         "znver2",         "znver3",    "znver4",     NULL};
static const char *const arm_cpus[] = {"generic",     "cortex-a53",  "cortex-a55",  "cortex-a57",
                                       "cortex-a72",  "cortex-a76",  "neoverse-n1", "neoverse-n2",
                                       "neoverse-v1", "neoverse-v2", NULL};

static const struct {
    const char *name;
    const char *alias;
    const char *triple;
    const char *const *cpus;
} architectures[] = {{"x86_64", "x86-64", "x86_64-unknown-linux-gnu", x86_cpus},
                     {"aarch64", "arm64", "aarch64-unknown-linux-gnu", arm_cpus}};

#ifdef __aarch64__
enum { HOST = 1 };
#else
enum { HOST = 0 };
#endif

static bool names_architecture(const char *text, size_t which) {
    const char *name = architectures[which].name;
    if (strncmp(text, name, strlen(name)) != 0) {
        return strcmp(text, architectures[which].alias) == 0;
    }
    const char *rest = text + strlen(name);
    return *rest == '\0' || (*rest == '-' && strstr(rest, "-linux"));
}

static bool choose_listed_cpu(js_target *target, const char *const *cpus, const char *cpu,
                              js_error *error) {
    js_text known = {0};
    for (; *cpus && cpu && strcmp(cpu, *cpus) != 0; cpus++) {
        js_text_printf(&known, ", %s", *cpus);
    }
    if (*cpus) {
        snprintf(target->cpu, sizeof target->cpu, "%s", *cpus);
    } else {
        js_error_set(error, JS_ERROR_INPUT, "the CPU '%.64s' is not one of native%s", cpu,
                     js_text_string(&known));
    }
    js_text_destroy(&known);
    return *cpus != NULL;
}

bool js_target_choose(js_target *target, const char *architecture, const char *cpu,
                      js_error *error) {
    size_t which = architecture ? 0 : HOST;
    while (architecture && which < JS_COUNT(architectures) &&
           !names_architecture(architecture, which)) {
        which++;
    }
    if (which == JS_COUNT(architectures)) {
        return JS_FAIL_INPUT(error,
                             "the target must be x86_64 or aarch64 on Linux, not '%.64s'; a .c "
                             "export builds for any other",
                             architecture);
    }
    *target = (js_target){.triple = architectures[which].triple, .is_host = which == HOST};
    if (!cpu || strcmp(cpu, "native") != 0) {
        return choose_listed_cpu(target, architectures[which].cpus, cpu, error);
    }
    char *name = LLVMGetHostCPUName();
    snprintf(target->cpu, sizeof target->cpu, "%s", name);
    LLVMDisposeMessage(name);
    target->host_features = true;
    return target->is_host ||
           JS_FAIL_INPUT(error, "the CPU 'native' is this machine's, which is no %s",
                         architectures[which].name);
}

static void register_targets(void) {
    LLVMInitializeAllTargetInfos();
    LLVMInitializeAllTargets();
    LLVMInitializeAllTargetMCs();
    LLVMInitializeAllAsmPrinters();
}

/* Takes LLVM's message, if it gave one. */
static bool unless_failed(LLVMBool failed, char **message, const char *action, js_error *error) {
    if (failed) {
        js_error_set(error, JS_ERROR_SYSTEM, "LLVM could not %s: %s", action, *message);
    }
    LLVMDisposeMessage(*message);
    *message = NULL;
    return !failed;
}

static LLVMTargetMachineRef create_machine(const js_target *target, js_error *error) {
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    pthread_once(&registered, register_targets);
    LLVMTargetRef backend = NULL;
    char *message = NULL;
    if (!unless_failed(LLVMGetTargetFromTriple(target->triple, &backend, &message), &message,
                       "find the target", error)) {
        return NULL;
    }
    char *features = target->host_features ? LLVMGetHostCPUFeatures() : LLVMCreateMessage("");
    LLVMTargetMachineRef machine =
        LLVMCreateTargetMachine(backend, target->triple, target->cpu, features,
                                LLVMCodeGenLevelDefault, LLVMRelocPIC, LLVMCodeModelSmall);
    LLVMDisposeMessage(features);
    if (!machine) {
        js_error_set(error, JS_ERROR_SYSTEM, "LLVM cannot generate code for %s", target->triple);
    }
    return machine;
}

static bool write_code(LLVMTargetMachineRef machine, LLVMModuleRef module, js_code_form form,
                       js_text *code, js_error *error) {
    if (form == JS_CODE_IR) {
        char *ir = LLVMPrintModuleToString(module);
        js_text_add(code, ir);
        LLVMDisposeMessage(ir);
        return js_text_check(code, error);
    }
    LLVMCodeGenFileType type = form == JS_CODE_OBJECT ? LLVMObjectFile : LLVMAssemblyFile;
    LLVMMemoryBufferRef buffer = NULL;
    char *message = NULL;
    bool ok =
        unless_failed(LLVMTargetMachineEmitToMemoryBuffer(machine, module, type, &message, &buffer),
                      &message, "compile the policy", error);
    if (ok) {
        js_text_add_bytes(code, LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer));
    }
    LLVMDisposeMemoryBuffer(buffer);
    return ok && js_text_check(code, error);
}

bool js_export_compile(const js_export_plan *plan, const js_target *target, js_code_form form,
                       js_text *code, js_error *error) {
    LLVMTargetMachineRef machine = create_machine(target, error);
    if (!machine) {
        return false;
    }
    LLVMContextRef context = LLVMContextCreate();
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext(plan->prefix, context);
    LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
    LLVMSetTarget(module, target->triple);
    LLVMSetModuleDataLayout(module, layout);
    LLVMDisposeTargetData(layout);
    char *message = NULL;
    bool ok = js_emit_export(module, plan, error) &&
              unless_failed(LLVMVerifyModule(module, LLVMReturnStatusAction, &message), &message,
                            "verify the policy", error) &&
              write_code(machine, module, form, code, error);
    LLVMDisposeModule(module);
    LLVMContextDispose(context);
    LLVMDisposeTargetMachine(machine);
    return ok;
}
