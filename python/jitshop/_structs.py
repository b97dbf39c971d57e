"""The structs of include/jitshop, field for field."""

from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_int,
                    c_size_t, c_uint32, c_uint64, c_void_p)
from typing import Any

from .score import OBJECTIVES

READING_KEYS = ("shop", "time_unit", "date_order", "start", "columns", "routings", "names", "now",
                "bookings", "due_time", "where", "down")


class Error(Structure):
    _fields_ = [("kind", c_int), ("message", c_char * 2048)]


class Options(Structure):
    _fields_ = [("engine", c_void_p), ("threads", c_size_t), ("seed", c_uint64)]


class Score(Structure):
    _fields_ = [(name, c_double) for name in OBJECTIVES]
    _fields_ += [(f"reserved{i}", c_double) for i in range(len(OBJECTIVES), 16)]


class Reading(Structure):
    _fields_ = [(key, c_char_p) for key in READING_KEYS]
    _fields_ += [(f"reserved{i}", c_char_p) for i in range(len(READING_KEYS), 12)]


class Exporting(Structure):
    _fields_ = [("prefix", c_char_p), ("target", c_char_p), ("cpu", c_char_p),
                ("linker", c_char_p), ("overwrite", c_bool), ("interface_version", c_size_t),
                ("reserved", c_void_p * 3)]


class Placement(Structure):
    _fields_ = [("job", c_char_p), ("operation", c_size_t), ("machine", c_char_p),
                ("start", c_double), ("end", c_double), ("setup_end", c_double)]


class Holding(Structure):
    _fields_ = [("member", c_char_p), ("placement", c_size_t), ("start", c_double),
                ("end", c_double)]


class Completion(Structure):
    _fields_ = [("job", c_char_p), ("due", c_double), ("end", c_double),
                ("on_time_chance", c_double)]


class Schedule(Structure):
    _fields_ = [("score", Score), ("placements", POINTER(Placement)),
                ("labels", POINTER(c_char_p)), ("operation_count", c_size_t),
                ("holdings", POINTER(Holding)), ("holding_count", c_size_t),
                ("completions", POINTER(Completion)), ("job_count", c_size_t)]


class Change(Structure):
    _fields_ = [("placement", c_size_t), ("old_machine", c_char_p), ("old_start", c_double),
                ("reason", c_char_p)]


class ScheduleDetails(Structure):
    _fields_ = [("priorities", POINTER(c_uint32)), ("latest_starts", POINTER(c_double)),
                ("became_late", POINTER(c_bool)), ("changes", POINTER(Change)),
                ("change_count", c_size_t), ("carried_titles", POINTER(c_char_p)),
                ("carried_count", c_size_t), ("carried_cells", POINTER(c_char_p)),
                ("job_cells", POINTER(c_char_p)), ("waits_for_soonest", POINTER(c_bool))]


class SpentTime(Structure):
    _fields_ = [("placement", c_size_t), ("cause", c_char_p), ("machine", c_char_p),
                ("start", c_double), ("end", c_double), ("duration", c_double)]


class TrainingProgress(Structure):
    _fields_ = [("generation", c_size_t), ("evaluations", c_size_t), ("front_size", c_size_t),
                ("share_done", c_double), ("seconds", c_double), ("best", Score)]


class PlanProgress(Structure):
    _fields_ = [("share_done", c_double), ("evaluations", c_size_t), ("best", c_double)]


OnTraining = CFUNCTYPE(c_bool, POINTER(TrainingProgress), c_void_p)
OnPlanning = CFUNCTYPE(c_bool, POINTER(PlanProgress), c_void_p)
OnEvaluation = CFUNCTYPE(None, c_double, c_void_p)


class Planning(Structure):
    _fields_ = [("objective", c_char_p), ("seconds", c_double), ("evaluations", c_size_t),
                ("freeze", c_char_p), ("freeze_for", c_char_p), ("on_progress", OnPlanning),
                ("context", c_void_p), ("time", c_char_p), ("stop", c_void_p),
                ("repair", c_char_p), ("arrivals", c_void_p), ("reserved", c_void_p * 4)]


class Plan(Structure):
    _fields_ = [("schedule", c_void_p), ("policy_score", Score), ("evaluations", c_size_t),
                ("frozen_count", c_size_t), ("warnings", c_char_p), ("replay_count", c_size_t),
                ("replayed_score", Score), ("replayed_policy_score", Score),
                ("policy_is_better", c_bool), ("advice", c_char_p), ("makespan_bound", c_double),
                ("is_optimal", c_bool), ("old_score", Score), ("moved_count", c_size_t)]


class Evaluation(Structure):
    _fields_ = [("replications", c_size_t), ("first_replication", c_size_t),
                ("on_progress", OnEvaluation), ("context", c_void_p), ("reserved", c_void_p * 4)]


class Rollouts(Structure):
    _fields_ = [("futures", c_size_t), ("time", c_char_p), ("objective", c_char_p),
                ("arrivals", c_void_p), ("stop", c_void_p), ("replan", c_char_p),
                ("replan_runs", c_size_t), ("reserved", c_void_p * 2)]


class RolloutGain(Structure):
    _fields_ = [("policy", c_char_p), ("objective", c_char_p), ("futures", c_size_t),
                ("runs", c_size_t), ("without", c_double), ("with_rollouts", c_double),
                ("margin", c_double)]


class Load(Structure):
    _fields_ = [("machine", c_char_p), ("operations", c_size_t), ("available", c_double),
                ("processing", c_double), ("setups", c_double)]


class Fit(Structure):
    _fields_ = [("scenario", c_char_p), ("warnings", c_char_p), ("loads", POINTER(Load)),
                ("machine_count", c_size_t)]


def doubles(names: str) -> list[tuple[str, Any]]:
    return [(name, c_double) for name in names.split()]


def texts(names: str) -> list[tuple[str, Any]]:
    return [(name, c_char_p) for name in names.split()]


class Forecasting(Structure):
    _fields_ = [("arrivals", c_void_p), ("quote", c_char_p), ("confidence", c_double),
                ("futures", c_size_t), ("time", c_char_p), ("stop", c_void_p),
                ("reserved", c_void_p * 6)]


class OrderForecast(Structure):
    _fields_ = texts("job") + doubles("due p10 p50 p90 on_time_chance")


class Quote(Structure):
    _fields_ = texts("job") + doubles("quote on_time_chance p50 requested requested_chance")


class Delay(Structure):
    _fields_ = texts("job") + doubles("delay margin more_tardiness chance_before chance_after")


class ComingLoad(Structure):
    _fields_ = texts("centre") + doubles("from to known_work later_work open")


class Forecast(Structure):
    _fields_ = [("orders", POINTER(OrderForecast)), ("order_count", c_size_t),
                ("quotes", POINTER(Quote)), ("quote_count", c_size_t),
                ("delays", POINTER(Delay)), ("delay_count", c_size_t),
                ("loads", POINTER(ComingLoad)), ("load_count", c_size_t), ("futures", c_size_t),
                ("late_orders", c_double), *texts("policy notes warnings")]


class Checking(Structure):
    _fields_ = [("time", c_char_p), ("stop", c_void_p), ("dates", c_size_t), ("futures", c_size_t),
                ("reserved", c_void_p * 6)]


class PlantFigure(Structure):
    _fields_ = texts("figure centre") + doubles("plant closest baseline")


class ModelCheck(Structure):
    _fields_ = [("figures", POINTER(PlantFigure)), ("figure_count", c_size_t), ("orders", c_size_t),
                ("closest", c_char_p), ("closest_matches", c_bool), ("baseline_matches", c_bool),
                *texts("draft_shop draft_notes warnings")]


class Calibration(Structure):
    _fields_ = [("forecasts", c_size_t), *doubles("met_p10 met_p50 met_p90 remaining bias error "
                                                  "error_by_work error_by_queues")]


class BackTest(Structure):
    _fields_ = [("open", Calibration), ("not_begun", Calibration), ("dates", c_size_t),
                *texts("policy notes warnings")]


class WhatIfRequest(Structure):
    _fields_ = [("options", POINTER(c_char_p)), ("objective", c_char_p), ("replications", c_size_t),
                ("replays", c_bool), ("time", c_char_p), ("stop", c_void_p),
                ("reserved", c_void_p * 6)]


class Outcome(Structure):
    _fields_ = [("score", Score), *doubles("orders late_orders wip overtime operator_overtime"),
                ("reserved", c_double * 3)]


class WhatIfRow(Structure):
    _fields_ = [*texts("option changes"), ("added_hours", c_double), ("value", Outcome),
                ("change", Outcome), ("margin", Outcome)]


class WhatIf(Structure):
    _fields_ = [("rows", POINTER(WhatIfRow)), ("row_count", c_size_t), ("replications", c_size_t),
                *texts("policy notes warnings")]
