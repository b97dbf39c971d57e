"""Dispatching rules and plans for a flexible job shop, through jitshop's C library.

    import jitshop
    front = jitshop.train(time="5s", seed=1)
    policy = front.best("f_mean")
    jitshop.evaluate(policy, replications=3).f_mean

Results equal those of the command line for the same seed.
"""

from ._calls import Interrupted, Progress
from ._library import Error, InputError, InputNote, InputWarning
from .comparing import Outcome, WhatIf, WhatIfRow, what_if
from .dispatcher import Decision, Dispatcher
from .evaluation import Evaluator, evaluate
from .fitting import Fit, Load, fit
from .forecasting import ComingLoad, Delay, Forecast, OrderForecast, Quote, forecast
from .front import Front, RolloutGain
from .model_check import BackTest, Calibration, ModelCheck, PlantFigure, back_test, check_model
from .planning import Plan, plan
from .policy import Policy
from .schedule import Change, Completion, Holding, Placement, Schedule, SpentTime, simulate
from .score import OBJECTIVES, Score
from .training import train

__version__ = "0.2.0"

__all__ = [
    "BackTest", "Calibration", "Change", "ComingLoad", "Completion", "Decision", "Delay",
    "Dispatcher", "Error", "Evaluator", "Fit", "Forecast", "Front", "Holding", "InputError",
    "InputNote", "InputWarning", "Interrupted", "Load", "ModelCheck", "OBJECTIVES", "OrderForecast",
    "Outcome", "Placement", "Plan", "PlantFigure", "Policy", "Progress", "Quote", "RolloutGain",
    "Schedule", "Score", "SpentTime", "WhatIf", "WhatIfRow", "back_test", "check_model", "evaluate",
    "fit", "forecast", "plan", "simulate", "train", "what_if",
]
