# The steps of .ci/run. They start in this order, which has the longest first.
steps := tests sanitizers lint packages pages fuzz tutorial threads cluster deployment python year \
         compatibility

.PHONY: all $(steps)
all: $(steps)

# Those that use build/ or its compiled files wait for the tests, if these run.
ifneq ($(filter all tests,$(or $(MAKECMDGOALS),all)),)
$(filter-out tests sanitizers fuzz threads,$(steps)): tests
endif

# mpirun kills ranks that are slow to stop, which they are on a busy machine.
ifneq ($(filter all,$(or $(MAKECMDGOALS),all)),)
cluster: $(filter-out cluster,$(steps))
endif

# Four builds have the same flags, so each file is compiled once, with warnings as errors.
tests packages python: export JITSHOP_WERROR := ON

tests:
	.ci/step $@ scripts/setup.sh --test
lint fuzz:
	.ci/step $@ scripts/$@.sh
sanitizers packages pages tutorial threads cluster deployment python compatibility:
	.ci/step $@ scripts/check-$@.sh
year:
	scripts/install-packages.sh python3
	.ci/step $@ tests/dispatch/year.py build/jitshop
