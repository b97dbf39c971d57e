/* Systems that are set up in unusual ways. */
#include "base/cores.h"
#include "base/file.h"
#include "base/folder.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "support/service.h"

#include "base/process.h"
#include "jitshop/jitshop.h"
#include <ctype.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <locale.h>
#include <math.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

TestSuite(system, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define RULES "--jsr", "SPT", "--mar", "WQT"

static const char jobs[] = PROJECT_DIR "/examples/jobs.csv";

static void point_here(const char *variable) {
    js_path here;
    REQUIRE(getcwd(here.text, sizeof here.text), "no folder");
    setenv(variable, here.text, 1);
}

static void expect_link_kept(const char *link, const char *target) {
    struct stat status;
    cr_expect(lstat(link, &status) == 0 && S_ISLNK(status.st_mode) && js_file_exists(target), "%s",
              link);
}

Test(system, a_link_to_a_file_that_is_not_there_yet_is_followed) {
    static const char *const names[] = {"s.json", "a.csv", "a.svg",    "a.so",
                                        "a.c",    "a.h",   "fit.json", "run"};
    cr_assert(mkdir("links", 0777) == 0 && mkdir("real", 0777) == 0);
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        js_path middle = js_path_in("links", names[i]);
        cr_assert(symlink(middle.text, names[i]) == 0 &&
                  symlink(js_path_in("../real", names[i]).text, middle.text) == 0);
    }
    SUCCEEDS("dispatch", RULES, "--machines", "1", "--state", "s.json");
    SUCCEEDS("simulate", jobs, RULES, "--schedule", "a.csv", "--gantt", "a.svg");
    SUCCEEDS("export", RULES, "--out", "a.so");
    SUCCEEDS("export", RULES, "--out", "a.c");
    SUCCEEDS("fit", jobs, "--out", "fit.json");
    SUCCEEDS("train", "--instance", jobs, "--set", "generations=1", "--no-report", "--out", "run");
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        expect_link_kept(names[i], js_path_in("real", names[i]).text);
    }
    cr_expect(js_file_exists("real/s.json.lock") && !js_file_exists("s.json.lock"));
    cr_assert(symlink("loop", "loop") == 0);
    REJECTS("loop: cannot write", "simulate", jobs, RULES, "--schedule", "loop");
}

/* That is all that another computer on NFS would see. */
Test(system, a_folder_is_locked_through_a_file) {
    cr_assert(mkdir("run", 0777) == 0);
    int lock = open("run/.lock", O_RDWR | O_CREAT, 0666);
    cr_assert(flock(lock, LOCK_EX) == 0);
    js_folder folder;
    cr_expect(!js_folder_open(&folder, "run", &failure) && js_file_exists("run/.lock"));
    close(lock);
    MUST(js_folder_open(&folder, "run", &failure));
    js_folder_close(&folder);
    cr_expect_not(js_file_exists("run/.lock"));
}

Test(system, what_a_killed_process_left_is_removed_and_nothing_else) {
    point_here("TMPDIR");
    js_scratch in_use;
    MUST(js_scratch_create(&in_use, &failure));
    static const char left[] = "jitshop-scratch-99999999-abcdef/policy.o";
    static const char users[] = "jitshop-scratch-notes/policy.o";
    run_tool(WORDS("install", "-D", jobs, left));
    run_tool(WORDS("install", "-D", jobs, users));
    write_file("s.json.77.tmp", "");
    SUCCEEDS("export", RULES, "--out", "a.so");
    SUCCEEDS("dispatch", RULES, "--machines", "1", "--state", "s.json");
    cr_expect(!js_file_exists(left) && !js_file_exists("s.json.77.tmp"));
    cr_expect(js_file_exists(users) && js_file_exists(in_use.path.text));
    js_scratch_destroy(&in_use);
}

Test(system, linking_works_when_sigchld_is_ignored) {
    const outcome *run = finish_program(start_program(WORDS("env", "--ignore-signal=CHLD"),
                                                      WORDS("export", RULES, "--out", "a.so")));
    cr_expect_eq(run->status, 0, "%s", run->err);
}

/* As systemd's MemoryDenyWriteExecute, with files in memory forbidden too. */
static void forbid_executable_memory(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_memfd_create, 3, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {JS_COUNT(steps), steps};
    cr_assert(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
              prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

Test(system, without_executable_memory_the_error_names_the_ways_out) {
    forbid_executable_memory();
    const outcome *run = run_program(NULL, WORDS("dispatch", RULES, "--machines", "1"));
    cr_expect(run->status == 1 && count_lines(run->err) == 1, "%s", run->err);
    HAS_TEXT(run->err, "Use --engine interp, or run a policy from 'jitshop export'");
    SUCCEEDS("dispatch", RULES, "--machines", "1", "--engine", "interp");
    SUCCEEDS("export", RULES, "--out", "a.so");
    SUCCEEDS("dispatch", "a.so", "--machines", "1");
}

Test(system, the_least_cpu_quota_on_the_way_up_counts) {
    run_tool(WORDS("mkdir", "-p", "a/b", "cpu,cpuacct", "cpuset"));
    write_file("a/cpu.max", "250000 100000\n");
    write_file("a/b/cpu.max", "max 100000\n");
    write_file("cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
    write_file("cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    NEAR(js_cpu_quota("0::/a/b\n", "."), 2.5, 0);
    NEAR(js_cpu_quota("5:cpuset:/\n4:cpu,cpuacct:/docker/1\n", "."), 0.5, 0);
    write_file("cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    cr_expect(isinf(js_cpu_quota("4:cpu,cpuacct:/\n0::/other\nnonsense", ".")));
}

Test(system, the_library_reads_names_alike_in_a_turkish_host) {
    if (js_process_run(WORDS("localedef", "-i", "tr_TR", "-f", "UTF-8", "./tr"), "log") !=
        JS_PROCESS_SUCCEEDED) {
        cr_skip_test("no locale sources (Debian: locales)");
    }
    point_here("LOCPATH");
    cr_assert(setlocale(LC_ALL, "tr") && tolower('I') != 'i');
    jitshop_policy *policy = jitshop_policy_parse("MIN(tis, 0.5) - winq", "wqt", &public_failure);
    cr_assert(policy && strcmp(jitshop_policy_jsr(policy), "min(TIS, 0.5) - WINQ") == 0);
    cr_expect_neq(tolower('I'), 'i');
    jitshop_policy_destroy(policy);
}
