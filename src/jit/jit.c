#include "jit/jit.h"

#include "base/memory.h"
#include "base/text.h"
#include "jit/emit.h"
#include "jit/object.h"
#include "jitshop/engine.h"
#include "jitshop/version.h"

#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

/* LLJIT only links here. Emitting the object ourselves lets one target machine, which is costly
 * to set up, serve every batch, and lets batches differ in level. */
struct js_jit {
    LLVMOrcLLJITRef linker;
    LLVMTargetMachineRef targets[JS_JIT_LEVEL_COUNT];
    bool has_vectors; /* wide enough to pay */
    unsigned column_lanes;
    size_t functions_named;
};

struct js_jit_batch {
    js_jit *jit;
    LLVMOrcResourceTrackerRef tracker;
};

/* LLVM's target registry is process-wide and not thread-safe. */
static void register_native_target(void) {
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
}

static bool fail_with_message(char *message, const char *action, js_error *error) {
    js_error_set(error, JS_ERROR_SYSTEM, "LLVM could not %s: %s", action, message);
    LLVMDisposeMessage(message);
    return false;
}

/* Consumes `outcome`, as LLVM requires. */
static bool succeeded(LLVMErrorRef outcome, const char *action, js_error *error) {
    if (!outcome) {
        return true;
    }
    char *message = LLVMGetErrorMessage(outcome);
    js_error_set(error, JS_ERROR_SYSTEM, "LLVM could not %s: %s", action, message);
    LLVMDisposeErrorMessage(message);
    return false;
}

/* LLVM ends the process when memory runs out, so it is only called with room to spare. */
static bool check_room(js_error *error) {
    const size_t room = (size_t)32 << 20;
    void *reserved = mmap(NULL, room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return (reserved != MAP_FAILED && munmap(reserved, room) == 0) ||
           JS_FAIL(error, JS_ERROR_MEMORY, "out of memory for LLVM");
}

/* Left to find this out, LLVM would print to standard error, and say little. */
static bool check_executable_memory(js_error *error) {
    const size_t size = 1;
    void *page = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED) {
        return JS_FAIL(error, JS_ERROR_MEMORY, "out of memory for LLVM");
    }
    bool allowed = mprotect(page, size, PROT_READ | PROT_EXEC) == 0;
    munmap(page, size);
    return allowed ||
           JS_FAIL_SYSTEM(error, "the JIT needs executable memory, which this system forbids (as "
                                 "systemd's MemoryDenyWriteExecute does). Use --engine interp, or "
                                 "run a policy from 'jitshop export'");
}

static void describe_features(js_text *features) {
    char *of_host = LLVMGetHostCPUFeatures();
    js_text_add(features, of_host);
    LLVMDisposeMessage(of_host);
}

static bool create_targets(js_jit *jit, js_error *error) {
    /* Any level above none uses the full instruction selector, which takes three times as long. */
    static const LLVMCodeGenOptLevel levels[] = {
        [JS_JIT_QUICK] = LLVMCodeGenLevelNone,
        [JS_JIT_OPTIMISED] = LLVMCodeGenLevelLess,
        [JS_JIT_VECTOR] = LLVMCodeGenLevelLess,
        [JS_JIT_COLUMNS] = LLVMCodeGenLevelLess,
    };
    const char *triple = LLVMOrcLLJITGetTripleString(jit->linker);
    LLVMTargetRef target = NULL;
    char *message = NULL;
    if (LLVMGetTargetFromTriple(triple, &target, &message)) {
        return fail_with_message(message, "find this machine's target", error);
    }
    char *cpu = LLVMGetHostCPUName();
    js_text features = {0};
    describe_features(&features);
    bool ok = js_text_check(&features, error);
    jit->has_vectors = ok && (strstr(features.data, "+avx2") || strstr(features.data, "+neon"));
    jit->column_lanes = ok && strstr(features.data, "+avx512f") ? 8 : 4;
    for (size_t level = JS_JIT_LEVEL_COUNT; ok && level-- > 0;) {
        /* On rows, selecting through AVX-512's mask registers is slower than a blend. */
        if (level == JS_JIT_VECTOR && jit->column_lanes == 8) {
            js_text_add(&features, ",-avx512f");
        }
        jit->targets[level] =
            LLVMCreateTargetMachine(target, triple, cpu, js_text_string(&features), levels[level],
                                    LLVMRelocPIC, LLVMCodeModelSmall);
        ok = jit->targets[level] ||
             JS_FAIL_SYSTEM(error, "LLVM cannot generate code for %s", triple);
    }
    LLVMDisposeMessage(cpu);
    js_text_destroy(&features);
    return ok;
}

js_jit *js_jit_create(js_error *error) {
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    pthread_once(&registered, register_native_target);
    js_jit *jit = js_allocate(1, sizeof *jit, error);
    if (!jit) {
        return NULL;
    }
    if (!check_room(error) || !check_executable_memory(error) ||
        !succeeded(LLVMOrcCreateLLJIT(&jit->linker, NULL), "start its JIT", error) ||
        !create_targets(jit, error)) {
        js_jit_destroy(jit);
        return NULL;
    }
    return jit;
}

void js_jit_destroy(js_jit *jit) {
    if (!jit) {
        return;
    }
    for (size_t level = 0; level < JS_JIT_LEVEL_COUNT; level++) {
        if (jit->targets[level]) {
            LLVMDisposeTargetMachine(jit->targets[level]);
        }
    }
    if (jit->linker) {
        LLVMConsumeError(LLVMOrcDisposeLLJIT(jit->linker));
    }
    free(jit);
}

typedef struct {
    char text[32];
} symbol;

static symbol symbol_for(size_t number) {
    symbol name;
    snprintf(name.text, sizeof name.text, "choose_%zu", number);
    return name;
}

/* A context keeps every constant it has seen, so each batch has its own to keep memory flat. */
static bool emit_object(js_jit *jit, const js_program *const *programs, size_t count,
                        js_jit_level level, LLVMMemoryBufferRef *object, js_error *error) {
    LLVMContextRef context = LLVMContextCreate();
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("rules", context);
    LLVMSetTarget(module, LLVMOrcLLJITGetTripleString(jit->linker));
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        symbol name = symbol_for(jit->functions_named + i);
        ok = level == JS_JIT_COLUMNS
                 ? js_emit_column_chooser(module, name.text, programs[i], jit->column_lanes, error)
                 : js_emit_chooser(module, name.text, programs[i],
                                   level == JS_JIT_VECTOR && jit->has_vectors, error);
    }
    char *message = NULL;
    if (ok && LLVMTargetMachineEmitToMemoryBuffer(jit->targets[level], module, LLVMObjectFile,
                                                  &message, object)) {
        ok = fail_with_message(message, "compile a rule", error);
        LLVMDisposeMemoryBuffer(*object); /* it makes one all the same */
    }
    LLVMDisposeModule(module);
    LLVMContextDispose(context);
    return ok;
}

static bool look_up(js_jit *jit, size_t number, js_choose_fn *function, js_error *error) {
    LLVMOrcExecutorAddress address = 0;
    if (!succeeded(LLVMOrcLLJITLookup(jit->linker, &address, symbol_for(number).text),
                   "link a rule", error)) {
        return false;
    }
    *function = (js_choose_fn)(uintptr_t)address; // NOLINT(performance-no-int-to-ptr)
    return true;
}

js_jit_batch *js_jit_compile(js_jit *jit, const js_program *const *programs, size_t count,
                             js_jit_level level, js_chooser *choosers, js_error *error) {
    js_jit_batch *batch = js_allocate(1, sizeof *batch, error);
    if (!batch) {
        return NULL;
    }
    LLVMOrcJITDylibRef library = LLVMOrcLLJITGetMainJITDylib(jit->linker);
    *batch = (js_jit_batch){jit, LLVMOrcJITDylibCreateResourceTracker(library)};

    LLVMMemoryBufferRef object = NULL; /* passes to the linker, whatever the outcome */
    bool ok = check_room(error) && emit_object(jit, programs, count, level, &object, error) &&
              succeeded(LLVMOrcLLJITAddObjectFileWithRT(jit->linker, batch->tracker, object),
                        "load a rule", error);
    for (size_t i = 0; ok && i < count; i++) {
        choosers[i] = (js_chooser){.inputs = programs[i]->inputs};
        ok = look_up(jit, jit->functions_named + i, &choosers[i].choose, error);
    }
    jit->functions_named += count;
    if (!ok) {
        js_jit_batch_destroy(batch);
        return NULL;
    }
    return batch;
}

void js_jit_batch_destroy(js_jit_batch *batch) {
    if (!batch) {
        return;
    }
    LLVMConsumeError(LLVMOrcResourceTrackerRemove(batch->tracker));
    LLVMOrcReleaseResourceTracker(batch->tracker);
    /* The functions' names would otherwise stay in the session for ever. */
    LLVMOrcExecutionSessionRef session = LLVMOrcLLJITGetExecutionSession(batch->jit->linker);
    LLVMOrcSymbolStringPoolClearDeadEntries(LLVMOrcExecutionSessionGetSymbolStringPool(session));
    free(batch);
}

js_jit_host js_jit_describe_host(void) {
    js_jit_host host;
    unsigned major = 0;
    unsigned minor = 0;
    unsigned patch = 0;
    LLVMGetVersion(&major, &minor, &patch);
    snprintf(host.llvm_version, sizeof host.llvm_version, "%u.%u.%u", major, minor, patch);
    char *cpu = LLVMGetHostCPUName();
    snprintf(host.cpu, sizeof host.cpu, "%s", cpu);
    LLVMDisposeMessage(cpu);
    return host;
}

void js_jit_list_features(js_text *text) {
    js_text all = {0};
    describe_features(&all);
    char *rest = all.data;
    for (const char *feature = NULL; (feature = strsep(&rest, ","));) {
        if (feature[0] == '+') {
            js_text_printf(text, " %s", feature + 1);
        }
    }
    text->failed |= all.failed;
    js_text_destroy(&all);
}

const struct jitshop_engine js_llvm_engine = {
    JITSHOP_VERSION,      js_jit_create,    js_jit_destroy,   js_jit_compile,
    js_jit_batch_destroy, js_target_choose, js_export_compile};

const jitshop_engine *jitshop_jit_engine(void) {
    return &js_llvm_engine;
}
