#include "problem/job_file/meanings.h"

#include "base/memory.h"

#include <string.h>

/* A title is a stem and an ending, as js_title joins its words. The first stem is the own name. */
#define NUMBERED "id no nr num number "
#define NAMED NUMBERED "name code "
#define DATED "date time datetime at on "
#define STAMPED DATED "timestamp ts stamp "

/* The table of attributes has the first three for its columns, which need a row here only for
 * further titles. */
static const struct {
    const char *name;
    js_content content;
    bool is_feature;
    const char *stems;
    const char *endings;
    const char *guesses; /* further stems */
} known[JS_COLUMN_COUNT] = {
    [JS_COLUMN_JOB] =
        {"job", JS_HOLDS_NAMES, false,
         "job order workorder wo productionorder shoporder manufacturingorder ", NAMED,
         "case caseconcept lot mo prodorder salesorder jobcard jobref orderref jobkey "
         "jobindex auftrag auftrags auftragsnummer fertigungsauftrag ordre orden "},
    [JS_COLUMN_OPERATION] = {"operation", JS_HOLDS_NAMES, false,
                             "operation op oper step routingstep task ", NUMBERED,
                             "opn opr stage routestep processstep operationkey opkey operationcode "
                             "opcode operationname taskname stepname arbeitsgang vorgang schritt "
                             "opération operación "},
    [JS_COLUMN_SEQUENCE] = {"sequence", JS_HOLDS_NAMES, false,
                            "sequence seq operationsequence operationseq operationindex opsequence "
                            "opseq opindex opersequence operseq operindex stepsequence stepseq "
                            "stepindex tasksequence taskseq taskindex routingstepseq "
                            "routingstepsequence routingstepindex ",
                            NUMBERED "index ",
                            "position pos order operationorder oporder steporder taskorder "
                            "routeorder routingorder routesequence routingsequence routeseq "
                            "routingseq routeposition processorder processsequence reihenfolge "},
    [JS_COLUMN_MACHINE] =
        {"machine", JS_HOLDS_NAMES, false,
         "machine resource workcenter workcentre workstation station equipment ", NAMED,
         "machines resources workcenters workcentres mach mc wc workctr workplace "
         "eligiblemachines candidatemachines possiblemachines allowedmachines "
         "alternativemachines compatiblemachines machineids machinelist "
         "machinesequence machineorder machineroute machineoptions machinegroup machinetype "
         "resourcegroup candidates "
         "alternatives orgresource asset maschine maschinen arbeitsplatz máquina "
         "maquina poste "},
    [JS_COLUMN_TIME] = {"processing_time", JS_HOLDS_DURATIONS, false,
                        "processingtime duration processtime proctime runtime operationtime "
                        "machiningtime plannedtime plannedduration standardtime pt ",
                        "",
                        "time run processing process proc machining machinetime optime stdtime "
                        "standard std planned estimated est estimatedtime esttime worktime work "
                        "estimatedduration operationduration taskduration tasktime runduration "
                        "expectedduration expectedtime expected processingtimes durations times "
                        "productiontime dauer zeit laufzeit "
                        "bearbeitungszeit durée duración tiempo temps "},
    [JS_COLUMN_PIECE_TIME] = {"time_per_piece", JS_HOLDS_DURATIONS, false, "timeperpiece ", "",
                              "cycletime cycle unittime piecetime unitruntime unitprocessingtime "
                              "unitduration stdcycletime standardcycletime idealcycletime "
                              "timepercycle percycle timepershot pershot stückzeit zykluszeit "},
    [JS_COLUMN_RELEASE] = {"release", JS_HOLDS_MOMENTS, false,
                           "release released arrival ready earlieststart orderdate ", DATED,
                           "freigabe "},
    [JS_COLUMN_DUE] = {"due", JS_HOLDS_MOMENTS, false,
                       "due deadline deliverydate promised promisedate requireddate ", DATED,
                       "dueby requiredby needdate needby liefertermin "},
    [JS_COLUMN_WEIGHT] = {"weight", JS_HOLDS_NUMBERS, false,
                          "weight importance jobweight priorityweight tardinessweight ", "", ""},
    [JS_COLUMN_QUANTITY] = {"quantity", JS_HOLDS_NUMBERS, false,
                            "quantity qty orderquantity orderqty workorderquantity workorderqty "
                            "lotsize lotquantity lotqty ",
                            "pcs pieces ea units ordered required planned ",
                            "pieces pcs units parts amount count demand batchsize batchqty jobqty "
                            "batchquantity jobquantity plannedquantity plannedqty openquantity "
                            "openqty orderedquantity orderedqty requiredquantity requiredqty woqty "
                            "ordersize numberofpieces noofpieces numberofparts menge stückzahl "
                            "losgrösse quantité cantidad "},
    [JS_COLUMN_BASE_QUANTITY] = {"base_quantity", JS_HOLDS_NUMBERS, false,
                                 "basequantity baseqty basismenge ", "", ""},
    [JS_COLUMN_PRODUCT] = {"product", JS_HOLDS_NAMES, false, "product part item article sku ",
                           NAMED,
                           "material routing route model producttype parttype pn artikel produkt "
                           "artikelnummer produit producto "},
    [JS_COLUMN_FAMILY] = {"family", JS_HOLDS_NAMES, true,
                          "family productfamily partfamily setupfamily setupgroup ", "", ""},
    [JS_COLUMN_SETUP] = {.stems = "setuptime setupduration changeovertime ",
                         "",
                         "setup changeover stdsetup standardsetup plannedsetup plannedsetuptime "
                         "standardsetuptime rüstzeit rüsten "},
    [JS_COLUMN_ACTUAL] = {.stems = "actualtime actualduration actualprocessingtime actualruntime ",
                          "",
                          ""},
    [JS_COLUMN_URGENT] = {"urgent", JS_HOLDS_NAMES, true, "urgent rush rushorder ", "", ""},
    [JS_COLUMN_CANCELLED] = {"cancelled_at", JS_HOLDS_MOMENTS, true,
                             "cancelledat cancelledon canceledat canceledon canceldate canceltime "
                             "cancellationdate cancellationtime ",
                             "", ""},
    [JS_COLUMN_NEEDS] =
        {.stems = "needs need requires resourcesneeded requiredresources resourcesrequired "
                  "secondaryresource secondaryresources ",
         "",
         "operator operators worker skill tool tools fixture "},
    [JS_COLUMN_SETUP_NEEDS] = {.stems = "setupneeds setuprequires setupresource setupresources ",
                               "",
                               "setter setupoperator "},
    [JS_COLUMN_WAIT] =
        {.stems = "waitafter dryingtime waittimeafter waitingtimeafter delayafter lagafter "
                  "minlag mintimelag minwait ",
         "",
         ""},
    [JS_COLUMN_TRANSFER] = {.stems = "transferquantity transferqty transferbatch transferlot "
                                     "sendaheadquantity sendaheadqty ",
                            "size ",
                            ""},
    /* A bare "Material available" or "Fixed start" may ask for yes or no, or for pieces. */
    [JS_COLUMN_AVAILABLE] =
        {.stems = "availableat materialdate materialavailableat materialavailableon "
                  "materialavailablefrom materialavailabledate materialavailabletime "
                  "materialavailabilitydate materialavailabilitytime materialreadydate "
                  "materialarrivaldate materialeta notbefore startnotbefore startnoearlierthan "
                  "materialverfügbarkeitsdatum ",
         "date time ",
         ""},
    [JS_COLUMN_PINNED] = {.stems = "pinnedat pinnedstart fixedstartdate fixedstarttime muststarton "
                                   "muststartat ",
                          "date time ",
                          ""},
    [JS_COLUMN_ORDER_AVAILABLE] = {"order_available_at", JS_HOLDS_MOMENTS, true,
                                   "orderavailableat ", "", ""},
    [JS_COLUMN_AFTER] = {"after", JS_HOLDS_NAMES, true,
                         "after afterjob afterjobs predecessorjob predecessorjobs ", "", ""},
    [JS_COLUMN_SIZE] = {"size", JS_HOLDS_NUMBERS, true, "size jobsize ", "", ""},
    [JS_COLUMN_ORDER_STATUS] = {"order_status", JS_HOLDS_NAMES, true, "", "", ""},
    [JS_COLUMN_ORDER_DONE] = {"order_quantity_done", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_FIRST_ROW] = {",", JS_HOLDS_NAMES, false, "", "", ""},
    [JS_COLUMN_UNIT] = {"unit", JS_HOLDS_NAMES, false, "", "", ""},
    [JS_COLUMN_LEAD_TIME] = {"lead_time", JS_HOLDS_DURATIONS, true, "", "", ""},
    [JS_COLUMN_ACTIVITY] = {"activity", JS_HOLDS_NAMES, false, "activity conceptname ", NAMED,
                            "process event aktivität "},
    [JS_COLUMN_START] = {"started_at", JS_HOLDS_MOMENTS, false,
                         "startedat started start actualstart begin ", STAMPED,
                         "from timestart timestampstart beginn "},
    [JS_COLUMN_END] = {"finished_at", JS_HOLDS_MOMENTS, false,
                       "finishedat finished finish end ended complete completed completion stop "
                       "actualend actualfinish ",
                       STAMPED, "to until timeend timestampend timecomplete ende "},
    [JS_COLUMN_TIMESTAMP] = {"timestamp", JS_HOLDS_MOMENTS, false,
                             "timestamp timetimestamp eventtime datetime ", "", "time "},
    [JS_COLUMN_LIFECYCLE] = {"lifecycle", JS_HOLDS_NAMES, false,
                             "lifecycle lifecycletransition transition eventtype ", "",
                             "event status "},
    [JS_COLUMN_DAY] = {"date", JS_HOLDS_MOMENTS, false, "date day workdate datum ", "", ""},
    [JS_COLUMN_STATUS] = {"status", JS_HOLDS_NAMES, true, "", "", ""},
    [JS_COLUMN_REMAINING] = {"remaining_time", JS_HOLDS_DURATIONS, true, "", "", ""},
    [JS_COLUMN_DONE] = {"quantity_done", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_LEFT] = {"quantity_left", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_SCRAPPED] = {"quantity_scrapped", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_PERCENT_DONE] = {"percent_done", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_EFFICIENCY] = {"efficiency", JS_HOLDS_NUMBERS, true, "", "", ""},
    [JS_COLUMN_UNREAD] = {"unread", JS_HOLDS_NAMES, false, "", "", ""},
};

/* NULL for a job's own column, and for any that is no attribute's. */
static const js_attribute *attribute_in(js_column column) {
    return column < JS_COLUMN_SETUP || column >= JS_COLUMN_UNIT
               ? NULL
               : &js_attribute_table[JS_SETUP + column - JS_COLUMN_SETUP +
                                     (column > JS_COLUMN_WAIT)];
}

const char *js_column_name(js_column column) {
    return attribute_in(column) ? attribute_in(column)->column : known[column].name;
}

js_content js_column_content(js_column column) {
    static const js_content of_kind[] = {[JS_DURATION] = JS_HOLDS_DURATIONS,
                                         [JS_MOMENT] = JS_HOLDS_MOMENTS,
                                         [JS_AMOUNT] = JS_HOLDS_NUMBERS,
                                         [JS_RESOURCE_LIST] = JS_HOLDS_NAMES};
    return attribute_in(column) ? of_kind[attribute_in(column)->kind] : known[column].content;
}

double js_column_most(js_column column) {
    return attribute_in(column) ? attribute_in(column)->most : JS_MAX_TIME;
}

bool js_is_feature_column(js_column column) {
    return attribute_in(column) || known[column].is_feature;
}

/* The stem that the title has, or NULL. */
static const char *find_stem(const js_title *title, const char *stems, const char *endings) {
    for (const char *stem = stems; *stem; stem += strcspn(stem, " ") + 1) {
        size_t length = strcspn(stem, " ");
        if (strncmp(title->joined, stem, length) == 0 &&
            (title->joined[length] == '\0' || js_word_is_listed(title->joined + length, endings))) {
            return stem;
        }
    }
    return NULL;
}

static js_match match_stems(const js_title *title, js_column column) {
    if (!known[column].stems) {
        char own[JS_LONGEST_TITLE] = "";
        char *end = own;
        for (const char *name = js_column_name(column); *name != '\0'; name++) {
            *end = *name;
            end += *name != '_';
        }
        if (strcmp(title->whole, own) == 0) {
            return JS_OWN_NAME;
        }
        return strcmp(title->joined, own) == 0 ? JS_OWN_NAME_AND_MORE : JS_NO_MATCH;
    }
    const char *stem = find_stem(title, known[column].stems, known[column].endings);
    if (stem && stem == known[column].stems) {
        bool bare = strlen(title->joined) == strcspn(stem, " ") && !title->measure.timed;
        return bare ? JS_OWN_NAME : JS_OWN_NAME_AND_MORE;
    }
    if (stem) {
        return JS_SYNONYM;
    }
    return find_stem(title, known[column].guesses, known[column].endings) ? JS_GUESS : JS_NO_MATCH;
}

/* With a unit, "Machine hours", "Minutes" and "Output (pcs/h)" are times too. */
static js_match match_time(const js_title *title) {
    js_match match = match_stems(title, JS_COLUMN_TIME);
    bool is_implied = title->measure.unit > 0 &&
                      (title->joined[0] == '\0' ||
                       js_word_is_listed(title->joined, "machine operation op required ") ||
                       (title->measure.is_rate &&
                        js_word_is_listed(title->joined, "rate runrate output speed qty quantity "
                                                         "productionrate throughput ")));
    return match == JS_NO_MATCH && is_implied ? JS_GUESS : match;
}

js_match js_match_title(const js_title *title, js_column column) {
    bool is_per_piece = title->measure.pieces > 0;
    if (column == JS_COLUMN_TIME) {
        return is_per_piece ? JS_NO_MATCH : match_time(title);
    }
    if (column == JS_COLUMN_PIECE_TIME && is_per_piece) {
        return match_time(title) || match_stems(title, column) ? JS_SYNONYM : JS_NO_MATCH;
    }
    bool may_be_timed =
        title->measure.in_working_days
            ? js_column_content(column) == JS_HOLDS_DURATIONS || !known[column].stems
            : js_column_content(column) >= JS_HOLDS_DURATIONS;
    if ((title->measure.timed && !may_be_timed) || is_per_piece) {
        return JS_NO_MATCH;
    }
    js_match match = match_stems(title, column);
    /* `wait_after_workdays` is a column of its own. */
    return match == JS_OWN_NAME_AND_MORE && strstr(title->whole, "workdays") ? JS_NO_MATCH : match;
}

bool js_says_pieces_per_cycle(const js_title *title) {
    return !title->measure.timed &&
           (js_title_has_any(title, "cavity cavities cav cavs cavitation impressions nests ups "
                                    "kavitäten fachzahl nutzen empreintes cavidades ") ||
            js_word_is_listed(title->joined, "up numberup noup nup ") ||
            (js_title_has_any(title, "piece pieces pcs pc part parts qty quantity units output "
                                     "items stück teile ") &&
             js_title_has_any(title, "cycle shot stroke hit zyklus schuss hub ")));
}

bool js_next_choice(const char **choices, js_choice *choice) {
    const char *at = *choices + strspn(*choices, ", ");
    size_t length = strcspn(at, ",");
    if (**choices == '+' && choice->title) {
        *choices = at + length;
        *choice = (js_choice){choice->column, at + 1, length - 1, true};
        return true;
    }
    *choice = (js_choice){JS_COLUMN_COUNT, at, length, false};
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        size_t name = strlen(js_column_name(column));
        if (strncmp(at, js_column_name(column), name) == 0 && at[name] == '=') {
            *choice = (js_choice){column, at + name + 1, length - name - 1, false};
        }
    }
    if (choice->column == JS_COLUMN_JOB || choice->column == JS_COLUMN_PRODUCT) {
        choice->length = strcspn(choice->title, ",+");
    }
    *choices = choice->title + choice->length;
    return length > 0;
}

bool js_has_choice(const char *choices, js_column column, const char *value) {
    for (js_choice choice = {0}; js_next_choice(&choices, &choice);) {
        if (choice.column == column && choice.length == strlen(value) &&
            strncmp(choice.title, value, choice.length) == 0) {
            return true;
        }
    }
    return false;
}

bool js_next_condition(const char **conditions, js_condition *condition) {
    const char *at = *conditions + strspn(*conditions, ", ");
    size_t length = strcspn(at, ",");
    size_t title = strcspn(at, ",=");
    bool is_equal = title == 0 || at[title - 1] != '!';
    *conditions = at + length;
    *condition = (js_condition){{JS_COLUMN_COUNT, at, title - !is_equal, false},
                                title < length ? at + title + 1 : NULL,
                                title < length ? (int)(length - title - 1) : 0,
                                is_equal};
    return length > 0;
}
