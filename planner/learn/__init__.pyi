from .findings import Change, Finding, Topic, changed, figure_at, split_key
from .gate_log import MAX_LOG_BYTES, GateRows, GateTotals, read_gate_log
from .handling import Formula, Handling
from .history import REAL_TIMES, History, examine_history
from .lessons import Lessons, learn_from
from .services import Usual, with_usual_volumes

__all__ = [
    "MAX_LOG_BYTES",
    "REAL_TIMES",
    "Change",
    "Finding",
    "Formula",
    "GateRows",
    "GateTotals",
    "Handling",
    "History",
    "Lessons",
    "Topic",
    "Usual",
    "changed",
    "examine_history",
    "figure_at",
    "learn_from",
    "read_gate_log",
    "split_key",
    "with_usual_volumes",
]
