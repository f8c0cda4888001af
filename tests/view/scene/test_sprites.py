import subprocess
import sys

import numpy as np
import pytest
from linkages import TOPOLOGIES, inside, random_problem
from matplotlib.path import Path

import mechlib as ml
from mechlib.problem.interface import linkage_of, solution_of
from mechlib.view.scene.sprites import build_scene

INCH = 0.0254


def covers(parts, points):
    xy = np.column_stack([np.real(points), np.imag(points)])
    paths = [Path(np.column_stack([p.points.real, p.points.imag])) for p in parts if p.role != "line"]
    return np.any([path.contains_points(xy) for path in paths], axis=0).all()


def is_one_piece(parts):
    paths = [Path(np.column_stack([p.points.real, p.points.imag])[[*range(len(p.points)), 0]]) for p in parts]
    joined = [paths.pop()]
    while touching := [path for path in paths if any(path.intersects_path(other) for other in joined)]:
        joined, paths = touching, [path for path in paths if path not in touching]
    return not paths


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_each_link_is_one_piece_that_carries_its_marks_and_its_sliders(name):
    problem = random_problem(name, 5)
    poses = solution_of(problem.solve(at=inside(problem))).motion.poses
    sprites = build_scene(problem, poses).sprites
    for link in linkage_of(problem).chain.moving:
        assert is_one_piece(sprites[link].parts)
        assert covers(sprites[link].parts, [marker.at for marker in sprites[link].markers])
    for joint in (
        j
        for j in linkage_of(problem).chain.joints
        if j.kind != "pin" and j.i != 1 and j != linkage_of(problem).chain.drive
    ):
        seen = (poses[joint.j].place(joint.on_j) - poses[joint.i].cg) / poses[joint.i].turn
        assert covers(sprites[joint.i].parts, seen)


def test_a_fixed_guide_spans_the_whole_stroke():
    ground = build_scene(ml.example("11-3a")).sprites[1]
    rail = max((part.points for part in ground.parts), key=lambda line: np.ptp(line.real)) / INCH
    assert 6 < rail.real.min() < 12 - 4 and 12 + 4 < rail.real.max() < 18


def test_an_outline_wins_over_a_shape_and_a_shape_over_the_default():
    corners = [["-1 in", "-1 in"], ["5 in", "0 in"], ["-1 in", "1 in"]]
    plain = ml.fourbar("4 in", "12 in", "8 in", "15 in", position="45 deg")
    shaped = plain.with_link(2, shape=ml.bar("4 in", "3 in", "1 in", "0.3 lbf/in^3"))
    (bar,), (outline,) = (
        build_scene(p).sprites[2].parts for p in (shaped, shaped.with_link(2, outline=[corners]))
    )
    assert np.ptp(bar.points.imag) == pytest.approx(3 * INCH)
    assert outline.points / INCH + 2 == pytest.approx([-1 - 1j, 5, -1 + 1j])


@pytest.mark.parametrize("name", ["11-3a", "12-29"])
@pytest.mark.parametrize(
    "weight", [ml.point_mass("1 kg", "-3 in"), ml.disc("1 in", "1 in", "0.3 lbf/in^3", at="-3 in")]
)
def test_a_counterweight_is_drawn_on_an_arm(name, weight):
    problem = ml.example(name).with_mass(2, weight)
    body, parts = linkage_of(problem).chain.bodies[2], build_scene(problem).sprites[2].parts
    assert covers(
        [part for part in parts if part.role == "body"], [-3 * INCH - body.cg, *body.points.values()]
    )
    assert is_one_piece(parts)


def test_the_scene_needs_no_matplotlib():
    code = "import sys, mechlib.view.scene.arrows; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
