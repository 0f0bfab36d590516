"""Puts a street's own reason for being out of reach together with the cause of its group."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.model import DrivingModel
from routeapp.streets.positions import Position
from routeapp.words import Message, fact_of

_WITH_A_CAUSE = {
    "street-ends-unreached": "street-ends-unreached-because",
    "street-unreached-and-closed": "street-unreached-and-closed-because",
}
"""The reasons that have a form with room for a cause."""
_NAMING_OBSTACLES = ("street-closed-to-truck", "street-partly-closed-to-truck")
_AS_A_CAUSE = {
    "street-end-too-far": "cause-end-too-far",
    "street-end-no-stop": "cause-end-no-stop",
    "street-ends-unreached": "cause-ends-unreached",
    "street-unreached-and-closed": "cause-unreached-and-closed",
    "street-closed-to-truck": "cause-closed-to-truck",
    "street-partly-closed-to-truck": "cause-partly-closed-to-truck",
    "street-undrivable": "cause-undrivable",
    "street-partly-undrivable": "cause-partly-undrivable",
}
"""For each reason that `reach_of` gives, the same as a clause that names the street."""


def reasons_with_causes(model: DrivingModel, groups: Iterable[CutOff]) -> dict[int, Message]:
    """Return the reason of each street that is out of reach, with its group's cause added."""
    reasons = dict(model.reach.unreachable)
    for group in groups:
        for street in group.streets:
            reason = reasons[street]
            if code := _WITH_A_CAUSE.get(reason.code):
                reasons[street] = Message(code, cause=group.cause, **reason.arguments)
            elif group.kind != "other" and not _is_said(model, group, street):
                reasons[street] = Message(
                    "street-reason-and-cause", reason=reason, cause=group.cause
                )
    return reasons


def _is_said(model: DrivingModel, group: CutOff, street: int) -> bool:
    """Tell whether a group's obstacle is the street's own, which its reason gives already."""
    mended = (*group.mend.opened, *group.mend.reopened) if group.mend else ()
    is_own = model.project.network.streets.ids[street] in mended
    return is_own and model.reach.unreachable[street].code in _NAMING_OBSTACLES


def groups_by_reason(model: DrivingModel, streets: list[int]) -> Iterator[CutOff]:
    """Group streets that no obstacle explains by their name and their own reason."""
    network, reasons = model.project.network, model.reach.unreachable
    alike = defaultdict(list)
    for street in streets:
        alike[network.streets[street].name or street, fact_of(reasons[street])].append(street)
    for members in alike.values():
        first, reason = network.streets[members[0]], reasons[members[0]]
        yield CutOff(
            kind="other",
            cause=Message(_AS_A_CAUSE[reason.code], street=first.label, **reason.arguments),
            location=network.locate(Position(first.index, first.length_m / 2)),
            streets=tuple(members),
        )
