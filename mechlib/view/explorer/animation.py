"""A linkage in motion as a GIF, drawn like the other figures but to scales that hold still."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
from PIL import Image, ImageChops

from mechlib.problem.interface import solution_of
from mechlib.view.explorer.contents import arrow_layers, arrow_limits
from mechlib.view.explorer.frames import Frames
from mechlib.view.figures.assembled import ROOM, assembled, fit
from mechlib.view.figures.canvas import BACK, Canvas, caption, flowed
from mechlib.view.figures.curves import input_name
from mechlib.view.figures.diagram import Diagram, arrows_at, in_order, name_of, pose_at
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import heading, page, pixels
from mechlib.view.figures.scales import SHORTEST, Scales, label_quantity, scale_bar
from mechlib.view.scene.arrows import Arrow
from mechlib.view.scene.outlines import box, corners
from mechlib.view.scene.sprites import build_scene
from mechlib.view.style import PAPER

_FRAMES = 48  # for each turn
_MILLISECONDS = 80
_DPI = 110
_LONGEST = 80.0  # points, of the largest arrow; one that runs off the scale is a little longer
_MARGIN = (1 + 1j) * (_LONGEST + 130)  # more than any label needs, so that every page has one size


def gif(frames: Frames, show: Sequence[str]) -> bytes:
    result, solution = frames.result, solution_of(frames.result)
    motion = solution.motion
    scene = build_scene(result.problem, motion.poses)
    layers = arrow_layers(solution, scene)
    every_arrow = [arrow for name in layers if name in show for arrow in layers[name]]
    scales = _steady_scales(every_arrow, frames)
    points = scene.points(motion.poses)
    zoom = fit(points, ROOM)
    low, high = corners(zoom * points)

    def linkage(index: int) -> Image.Image:
        diagram = assembled(scene, pose_at(motion.poses, index), zoom)
        _draw_arrows(diagram, arrows_at(every_arrow, index), scales)
        diagram.polygon(box(low - _MARGIN, high + _MARGIN), PAPER, "none", layer=BACK - 1, weight=0)
        return _image(diagram)

    def position(index: int) -> Image.Image:
        where = label_quantity(motion.position[index], solution.chain.position_kind, result.units)
        return _image(caption(notation(input_name(result)) + words(f" = {where}")))

    count = len(motion.position)
    steps = min(count, _FRAMES * max(frames.turns, 1))
    chosen = np.linspace(0, count - 1, steps, endpoint=not frames.turns).round().astype(int)
    if motion.sense < 0:
        chosen = chosen[::-1]
    key = flowed([scale_bar("length", zoom, result.units), *scales.key()], 440, 15 + 4j)
    keys = [_image(key, heading(None, result.problem.title))] * steps
    positions = [position(index) for index in chosen]
    linkages = _cropped([linkage(index) for index in chosen])
    return _joined([keys, positions, linkages])


def _steady_scales(every_arrow: list[Arrow], frames: Frames) -> Scales:
    """Scales that suit the largest size of each arrow over the cycle, less any spike."""
    limits = arrow_limits(every_arrow, frames.calm())
    peaks = []
    for arrow in every_arrow:
        peaks.append(arrow._replace(value=min(np.abs(arrow.value).max(), limits.get(arrow.kind, np.inf))))
    return Scales(peaks, frames.result, _LONGEST)


def _draw_arrows(diagram: Diagram, arrows: list[Arrow], scales: Scales) -> None:
    """Each from its own point, so that it does not jump about. One that is not to scale is hollow."""
    for arrow in in_order(arrows):
        if scales.is_zero(arrow):
            continue
        if arrow.is_curved:
            diagram.turning(arrow, name_of(arrow))
        else:
            length = np.clip(scales.length(arrow), SHORTEST, 1.15 * _LONGEST)
            hollow = length != scales.length(arrow)
            diagram.vector(arrow._replace(drawn="from"), length, name_of(arrow), hollow=hollow)


def _image(canvas: Canvas, title: str = "") -> Image.Image:
    return Image.fromarray(pixels(page(title, "", canvas), _DPI))


def _cropped(images: list[Image.Image]) -> list[Image.Image]:
    """The images less the paper that none of them uses."""
    used = np.array([ImageChops.invert(image).getbbox() for image in images])
    edges = (*(used[:, :2].min(axis=0) - 8).tolist(), *(used[:, 2:].max(axis=0) + 8).tolist())
    return [image.crop(edges) for image in images]


def _joined(rows: list[list[Image.Image]]) -> bytes:
    """A GIF whose every frame has one image of each row, from the top down."""
    width = max(image.width for row in rows for image in row)
    tops = np.cumsum([0, *(max(image.height for image in row) for row in rows)]).tolist()
    frames = []
    for images in zip(*rows, strict=True):
        frame = Image.new("RGB", (width, tops[-1]), PAPER)
        for image, top in zip(images, tops, strict=False):
            frame.paste(image, ((width - image.width) // 2, top))
        frames.append(frame.quantize(255))
    file = BytesIO()
    frames[0].save(file, "gif", save_all=True, append_images=frames[1:], duration=_MILLISECONDS, loop=0)
    return file.getvalue()
