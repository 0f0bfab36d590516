import numpy as np

from routeapp.arrays.ragged import Entries
from routeapp.planning.tour.few_stops import NO_STOP, few_stops

CHOICES = Entries.of([(1, 2), (2, 3), (2, 3), (2, 4), (4, 5), (4, 6), ()])


def test_the_node_that_can_take_the_most_of_what_is_left_comes_first():
    assert few_stops(CHOICES, 7).tolist() == [2, 2, 2, 2, 4, 4, NO_STOP]


def test_stops_that_are_made_anyway_come_before_busier_ones():
    assert few_stops(CHOICES, 7, forced=np.array([1, 3])).tolist() == [1, 3, 3, 4, 4, 4, NO_STOP]
