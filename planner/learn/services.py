"""Each service's usual volumes, for files that have none."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, median

from planner.intake.options import ReadOptions, Volumes
from planner.intake.vocabulary import fold
from planner.learn.findings import Finding, require_calls, seen_and_unseen
from planner.learn.history import PastCall
from planner.model.call import Call
from planner.model.fields import Frozen, Teu
from planner.model.terminal import Rules

FEWEST_OF_A_SERVICE = 3


class Usual(Frozen):
    """The median call, in TEU."""

    discharge: Teu
    load: Teu
    calls: int


def learn_volumes(history: Sequence[PastCall]) -> tuple[Finding, dict[str, Usual]]:
    """By service. The name "" stands for any other call."""
    calls = [one.call for one in history if one.finished and one.has_total and one.teu]
    require_calls(len(calls), "volumes")
    volumes, (seen, unseen) = _by_service(calls), seen_and_unseen(calls)
    trial = {fold(name): usual for name, usual in _by_service(seen).items()}
    own = fmean(_miss(call, trial.get(fold(call.service), trial[""])) for call in unseen)
    notes = [
        f"Services with {FEWEST_OF_A_SERVICE} calls or more: {len(volumes) - 1:,}. Any other call "
        f"gets a discharge of {volumes[''].discharge:,g} TEU and a load of {volumes[''].load:,g}."
    ]
    if len(volumes) > 1:
        alike = fmean(_miss(call, trial[""]) for call in unseen)
        notes.append(
            f"On the last {len(unseen):,} calls, the average error is {own:,.0f} TEU. "
            f"With one figure for all services, it would be {alike:,.0f} TEU."
        )
    if any(call.estimated for call in calls):
        notes.append("The file has only totals. Half of each is taken as the load.")
    return Finding(notes=notes), volumes


def with_usual_volumes(
    options: ReadOptions, learnt: Mapping[str, Usual], services: Iterable[str], rules: Rules
) -> ReadOptions:
    """A service's own figures come first: the given ones, then the learnt. Then the defaults."""
    teu_a_unit = rules.teu_per_box if options.unit == "boxes" else 1
    usual = {fold(name): one for name, one in learnt.items()}
    spelled = {fold(name): name for name in options.service_defaults}

    def filled(given: Volumes, one: Usual) -> Volumes:
        sides = {side: getattr(one, side) / teu_a_unit for side in Volumes.model_fields}
        return Volumes.model_construct(**sides | given.model_dump(exclude_none=True))

    by_service = dict(options.service_defaults)
    for name in (spelled.get(fold(one), one) for one in services if fold(one) in usual):
        by_service[name] = filled(by_service.get(name, Volumes()), usual[fold(name)])
    rest = filled(
        Volumes(discharge=options.default_discharge, load=options.default_load), usual[""]
    )
    defaults = {"default_discharge": rest.discharge, "default_load": rest.load}
    return options.model_copy(update={"service_defaults": by_service, **defaults})


def _by_service(calls: Sequence[Call]) -> dict[str, Usual]:
    groups: dict[str, list[Call]] = defaultdict(list)
    for call in calls:
        groups[fold(call.service)].append(call)
    regular = (own for name, own in sorted(groups.items()) if name)
    named = {own[-1].service: _usual(own) for own in regular if len(own) >= FEWEST_OF_A_SERVICE}
    return named | {"": _usual(calls)}


def _usual(calls: Sequence[Call]) -> Usual:
    return Usual(
        discharge=round(median(call.discharge_teu for call in calls)),
        load=round(median(call.load_teu for call in calls)),
        calls=len(calls),
    )


def _miss(call: Call, usual: Usual) -> float:
    return (abs(call.discharge_teu - usual.discharge) + abs(call.load_teu - usual.load)) / 2
