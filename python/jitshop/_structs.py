"""The structs of include/jitshop, field for field."""

from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_int,
                    c_size_t, c_uint64, c_void_p)

from .score import OBJECTIVES

READING_KEYS = ("shop", "time_unit", "date_order", "start", "columns", "routings", "names", "now",
                "bookings", "due_time", "where")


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
                ("reserved", c_void_p * 6)]


class Plan(Structure):
    _fields_ = [("schedule", c_void_p), ("policy_score", Score), ("evaluations", c_size_t),
                ("frozen_count", c_size_t), ("warnings", c_char_p), ("replay_count", c_size_t),
                ("replayed_score", Score), ("replayed_policy_score", Score),
                ("policy_is_better", c_bool), ("advice", c_char_p)]


class Evaluation(Structure):
    _fields_ = [("replications", c_size_t), ("first_replication", c_size_t),
                ("on_progress", OnEvaluation), ("context", c_void_p), ("reserved", c_void_p * 4)]


class Rollouts(Structure):
    _fields_ = [("futures", c_size_t), ("time", c_char_p), ("objective", c_char_p),
                ("arrivals", c_void_p), ("stop", c_void_p), ("reserved", c_void_p * 4)]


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
