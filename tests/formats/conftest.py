import pytest

from routeapp.project.project import DirectionEdit, StreetEdit
from tests.maps import grid
from tests.planning.helpers import drive


@pytest.fixture(scope="session")
def town():
    """A grid on a slope, with awkward names, a ban, a bollard and a street out of reach."""
    sketch = grid(3, 3).way("a2 b2", name='=SUM(A1);+1 <b>&"é" 渋谷').node("c1", barrier="bollard")
    sketch.points |= {"p": (900, 0), "q": (990, 0)}
    sketch.ids |= {"p": 90, "q": 91}
    return sketch.way("p q", name="Island").restrict("no_left_turn", "b1 b2", "b2", "a2 b2")


@pytest.fixture(scope="session")
def route(town):
    heights = {name: y / 20 for name, (_, y) in town.points.items()}
    edits = {
        "b2 b3": StreetEdit(DirectionEdit(factor=2.5), DirectionEdit(closed=True), waste_kg=12.5),
        "a2 b2": StreetEdit(DirectionEdit(fixed_cost_m=0), opened=True, collect="both-sides"),
    }
    return drive(town, "b1", heights=heights, edits=edits, pinned="c2")[0]
