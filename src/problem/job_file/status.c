#include "problem/job_file/status.h"

#include "problem/job_file/duration.h"
#include "problem/job_file/title.h"

#include <string.h>
#include <strings.h>

/* Whole cells, without their spaces. "Set-up complete" must not pass for "complete". */
static const char *const phrases[JS_STATUS_UNKNOWN] = {
    [JS_STATUS_OPEN] =
        "open new todo planned firm firmed firmplanned scheduled unscheduled "
        "released unreleased created draft submitted queued queue inqueue available "
        "unstarted unfinished incomplete estimated materialtransferred offen "
        "geplant freigegeben eröffnet angelegt pendiente àfaire planifié lancé enattente ",
    [JS_STATUS_PARTLY_DONE] = "teilrückgemeldet teilfertig ",
    [JS_STATUS_ON_HOLD] = "hold onhold held blocked paused pause suspend suspended interrupted "
                          "stopped gesperrt unterbrochen ",
    [JS_STATUS_RUNNING] =
        "running clockin clockon start started begin begun resume resumed active progress "
        "inprogress inprocess processing inproduction inwork working wip "
        "workinprogress workinprocess ongoing setup insetup begonnen gestartet "
        "inarbeit inbearbeitung encours encurso ",
    [JS_STATUS_FINISHED] =
        "finish finished complete completed done closed toclose end ended delivered shipped "
        "reportedasfinished finallyconfirmed fullyconfirmed technicallycompleted fertig erledigt "
        "beendet abgeschlossen fertiggemeldet rückgemeldet terminé terminée terminado completado ",
    [JS_STATUS_CANCELLED] = "cancel cancelled canceled deleted void voided skipped notrequired "
                            "notneeded reversed storniert gelöscht annulé ",
};

/* SAP lists several of these in one cell, in English or German. The last kind that fits holds. */
static const char *const codes[JS_STATUS_UNKNOWN] = {
    [JS_STATUS_OPEN] = "crtd rel eröf frei ",
    [JS_STATUS_PARTLY_DONE] = "pcnf trüc ",
    [JS_STATUS_FINISHED] = "cnf teco dlv clsd rück tabg glft ",
    [JS_STATUS_CANCELLED] = "dlt dlfl löe lövm ",
};

/* All words have to be known, since "Ready to ship" and "Awaiting inspection" are not open. */
static js_status by_words(const js_title *words) {
#define STAGES "started begun complete completed finished done confirmed reported begonnen fertig "
    if (js_title_has_any(words, "partial partially partly ") &&
        js_title_has_only(words, STAGES "partial partially partly ")) {
        return JS_STATUS_PARTLY_DONE;
    }
    bool is_not_yet = js_title_has_any(words, "not nicht ") &&
                      js_title_has_only(words, STAGES "not nicht yet noch ready released "
                                                      "scheduled planned gestartet freigegeben ");
    bool waits = js_title_has_any(words, "waiting awaiting pending ready ") &&
                 js_title_has_only(words, "waiting awaiting pending ready for to on the another "
                                          "previous wo work order operation op step start run "
                                          "release setup production parts material materials "
                                          "components machine tool tools tooling operator ");
    return is_not_yet || waits ? JS_STATUS_OPEN : JS_STATUS_UNKNOWN;
}

js_status js_status_of(const char *cell) {
    if (js_means_nothing(cell)) {
        return JS_NO_STATUS;
    }
    cell += strspn(cell, "0123456789 -.:"); /* as in "90 - Completed" */
    js_title words = js_title_of(cell, strlen(cell));
    js_status found = JS_STATUS_UNKNOWN;
    for (js_status status = JS_STATUS_OPEN; status < JS_STATUS_UNKNOWN; status++) {
        if (js_word_is_listed(words.whole, phrases[status]) ||
            (codes[status] && js_title_has_any(&words, codes[status]))) {
            found = status;
        }
    }
    return found == JS_STATUS_UNKNOWN ? by_words(&words) : found;
}

int js_yes_or_no(const char *cell) {
    static const char *const words[] = {"no", "yes", "n",   "y",    "false", "true",   "0",
                                        "1",  "0.0", "1.0", "nein", "ja",    "falsch", "wahr",
                                        "",   "x",   "non", "oui",  "✗",     "✓",      "✘",
                                        "✔",  "☐",   "☑",   "❌",   "✅",    "✖️",      "✔️"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strcasecmp(cell, words[i]) == 0) {
            return (int)(i % 2);
        }
    }
    return -1;
}
