/* Every terminal, with the fields of js_terminal. Define JS_TERMINAL before including this.
 * Add new ones at the end: checkpoints, and exports up to version 4, go by their order. */
JS_TERMINAL("PT", JS_JSR, STEADY, true, "time", "the operation's processing time on this machine",
            0)
JS_TERMINAL("OL", JS_JSR, STEADY, true, "operations_left",
            "operations left in the job, this one included", 1)
JS_TERMINAL("RPT", JS_JSR, STEADY, true, "PT + later_work",
            "PT plus the mean times of the later operations", 0)
JS_TERMINAL("TIS", JS_JSR, STEADY, true, "now - release", "time since the job's release", 0)
JS_TERMINAL("TIQ", JS_JSR, STEADY, true, "now - joined",
            "time since the operation joined this queue", 0)
JS_TERMINAL("TDD", JS_JSR, STEADY, true, "due - now", "time to the job's due date", -INFINITY)
JS_TERMINAL("SLACK", JS_JSR, STEADY, true, "TDD - RPT", "TDD less RPT", -INFINITY)
JS_TERMINAL("TOD", JS_JSR, STEADY, true, "operation_due - now", "time to the operation's due date",
            -INFINITY)
JS_TERMINAL("W", JS_JSR, STEADY, true, "weight", "the job's weight", 0)
JS_TERMINAL("NPT", JS_JSR, STEADY, true, "next_time",
            "the next operation's mean time; 0 for the last", 0)
JS_TERMINAL("WINQ", JS_JSR, STEADY, true, "max(next_free_at, now) - now",
            "the least WQT among the next operation's machines; 0 for the last", 0)
JS_TERMINAL("APT", JS_JSR, STEADY, false, "mean_queued_time", "mean PT over this queue", 0)
JS_TERMINAL("RND", JS_JSR, STEADY, false, "random",
            "uniform on [0, 1), drawn anew for each decision", 0)

JS_TERMINAL("WQT", JS_MAR, STEADY, true, "max(free_at, now) - now",
            "work in the machine's queue plus what is left of the operation in process", 0)
JS_TERMINAL("WQS", JS_MAR, STEADY, true, "queued",
            "operations in its queue, without the one in process", 0)
JS_TERMINAL("WQD", JS_MAR, STEADY, true, "queued * now - joined_sum",
            "total time that the operations in its queue have waited", -INFINITY)
JS_TERMINAL("WPT", JS_MAR, STEADY, true, "candidate_time", "this operation's processing time on it",
            0)
JS_TERMINAL("WTW", JS_MAR, GROWS, true, "started_work - (max(busy_until, now) - now)",
            "time it has been busy so far", -INFINITY)
JS_TERMINAL("WD", JS_MAR, GROWS, true, "now - WTW", "time it has been idle so far", -INFINITY)
JS_TERMINAL("WRL", JS_MAR, STEADY, true, "ifpos(now, (started_wait + WQD) / now, 0)",
            "time average of WQS since time 0; 0 at time 0", -INFINITY)
JS_TERMINAL("WTN", JS_MAR, GROWS, false, "started", "operations it has started", 0)
JS_TERMINAL("WU", JS_MAR, STEADY, false, "ifpos(now, WTW / now, 0)",
            "WTW as a share of the time; 0 at time 0", -INFINITY)
JS_TERMINAL("WRD", JS_MAR, STEADY, false, "ifpos(started, started_wait / started, 0)",
            "mean queueing time of the operations it has started; 0 if none", 0)

JS_TERMINAL("ST", JS_JSR, STEADY, false, "setup", "its set-up time if it started now", 0)
JS_TERMINAL("AST", JS_JSR, STEADY, false, "mean_queued_setup", "mean ST over this queue", 0)
JS_TERMINAL("NTT", JS_JSR, STEADY, false, "next_transport",
            "the least transport time to a machine of the next operation; 0 for the last", 0)

JS_TERMINAL("WST", JS_MAR, STEADY, false, "offer_setup",
            "this operation's set-up time on it; 0 if its family is in that queue", 0)
JS_TERMINAL("WTT", JS_MAR, STEADY, false, "offer_transport", "the job's transport time to it", 0)
JS_TERMINAL("WAT", JS_MAR, STEADY, false, "WQT + offer_closed",
            "time until it is available: WQT plus its time off until then", 0)
JS_TERMINAL("JW", JS_MAR, STEADY, false, "routed_weight", "the job's weight", 0)
JS_TERMINAL("JRPT", JS_MAR, STEADY, false, "WPT + routed_later_work",
            "WPT plus the mean times of the job's later operations", 0)
JS_TERMINAL("JSLACK", JS_MAR, STEADY, false, "routed_due - now - JRPT",
            "time to the job's due date, less JRPT", -INFINITY)

JS_TERMINAL("OSLACK", JS_JSR, STEADY, false, "open_slack",
            "this machine's open time until the latest start that lets the job be on time",
            -INFINITY)
JS_TERMINAL("OTDD", JS_JSR, STEADY, false, "open_to_due",
            "this machine's open time until the job's due date", -INFINITY)
JS_TERMINAL("XPT", JS_JSR, STEADY, false, "extra_time", "PT less its time on its fastest candidate",
            0)
JS_TERMINAL("TOFF", JS_JSR, STEADY, false, "time_off",
            "time off that it would run into if it started now", 0)
JS_TERMINAL("NOC", JS_JSR, STEADY, false, "candidate_count", "the number of its candidate machines",
            1)
JS_TERMINAL("FWQ", JS_JSR, STEADY, false, "family_work", "PT summed over its family in this queue",
            0)
JS_TERMINAL("LWQ", JS_JSR, STEADY, false, "later_load",
            "least WQT summed over the later operations", 0)

JS_TERMINAL("WFT", JS_MAR, STEADY, false, "offer_free_in",
            "time until it has finished the operation in process and is open", 0)
JS_TERMINAL("WOFF", JS_MAR, STEADY, false, "offer_time_off",
            "time off that this operation would run into on it", 0)
JS_TERMINAL("JOSLACK", JS_MAR, STEADY, false, "offer_open_slack", "this operation's OSLACK on it",
            -INFINITY)
JS_TERMINAL("BF", JS_JSR, STEADY, false, "batch_fill",
            "the share of a batch that its family in this queue would fill; 1 without batches", 0)
JS_TERMINAL("WAIT", JS_JSR, STEADY, false, "wait_after", "the wait that follows it", 0)
JS_TERMINAL("RS", JS_JSR, STEADY, false, "resource_share",
            "for each resource that it needs, 1 over its free members; summed", 0)
JS_TERMINAL("NOP", JS_JSR, STEADY, false, "open_parts",
            "parts that its assembly waits for, this one included; 0 for no part", 0)
JS_TERMINAL("SW", JS_JSR, STEADY, false, "sibling_work",
            "the most work left of another part of its assembly", 0)
JS_TERMINAL("WBF", JS_MAR, STEADY, false, "offer_batch_fill", "this operation's BF on it", 0)
JS_TERMINAL("WLR", JS_MAR, STEADY, false, "offer_lacks",
            "1 if the resources that this operation needs on it are not free now; else 0", 0)

JS_TERMINAL("NIQ", JS_JSR, STEADY, false, "queue_length", "operations in this queue", 1)
JS_TERMINAL("QPT", JS_JSR, STEADY, false, "queue_work", "PT summed over this queue", 0)
JS_TERMINAL("XWINQ", JS_JSR, STEADY, false, "WINQ + next_inbound",
            "WINQ plus the work that is about to come to those machines", 0)
JS_TERMINAL("WIQ", JS_MAR, STEADY, false, "max(free_at, now) - max(busy_until, now)",
            "work in its queue, without the operation in process", -INFINITY)
JS_TERMINAL("MWT", JS_MAR, STEADY, false, "now - busy_until + offer_idle",
            "time since its last operation ended; negative while that is in process", -INFINITY)
JS_TERMINAL("JNPT", JS_MAR, STEADY, false, "routed_next_time",
            "the mean time of the job's next operation; 0 for the last", 0)
JS_TERMINAL("JNOR", JS_MAR, STEADY, false, "routed_later_operations",
            "the job's operations after this one", 0)
JS_TERMINAL("JTIS", JS_MAR, STEADY, false, "now - routed_release", "time since the job's release",
            0)
JS_TERMINAL("WDN", JS_MAR, STEADY, false, "offer_delay",
            "how long this operation would delay jobs that are about to need it", 0)

#undef JS_TERMINAL
