from itertools import combinations

import numpy as np

from mechlib.view.figures.label_placer import LabelPlacer, Request

SIZE = 60 + 12j


def request(prefer=0j):
    return Request(SIZE, np.array([0j]), 3.0, prefer)


def test_a_label_goes_the_preferred_way_unless_a_line_is_there():
    placer = LabelPlacer()
    placer.avoid_line(np.array([-200 - 90j, 200 - 90j]), 8)
    assert placer.place([request(1j)])[0].centre.imag > 6

    placer = LabelPlacer()
    placer.avoid_line(np.array([-200 + 9j, 200 + 9j]), 8)
    (spot,) = placer.place([request(1j)])
    assert abs(spot.centre.imag - 9) > SIZE.imag / 2


def test_sixty_labels_of_one_point_all_find_room():
    placer = LabelPlacer()
    placer.reserve(-SIZE / 2, SIZE)
    centres = [0j, *(spot.centre for spot in placer.place([request()] * 60))]
    assert len(centres) == 61
    for a, b in combinations(centres, 2):
        assert abs((a - b).real) >= SIZE.real or abs((a - b).imag) >= SIZE.imag
