"""A linkage in motion as a GIF, drawn like the other figures but to scales that hold still."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
from PIL import Image, ImageChops

from mechlib.view.explorer.contents import layers
from mechlib.view.explorer.export import pixels
from mechlib.view.explorer.frames import Positions
from mechlib.view.explorer.message import arrow_limits
from mechlib.view.figures.assembled import ROOM, assembled, fit
from mechlib.view.figures.canvas import BACK, Sheet, caption, flowed
from mechlib.view.figures.curves import input_name
from mechlib.view.figures.diagram import in_order, instant, name_of, noise, pose_at
from mechlib.view.figures.lettering import notation, words
from mechlib.view.figures.page import heading, page
from mechlib.view.figures.scales import SHORTEST, Scales, bar, measure
from mechlib.view.scene.outlines import box, corners
from mechlib.view.scene.sprites import scene
from mechlib.view.style import PAPER

_FRAMES = 48  # for each turn
_MILLISECONDS = 80
_DPI = 110
_LONGEST = 80.0  # points, of the largest arrow; one that runs off the scale is a little longer
_MARGIN = (1 + 1j) * (_LONGEST + 130)  # more than any label needs, so that every page has one size


def gif(found: Positions, show: Sequence[str]) -> bytes:
    result, state = found.result, found.result._state
    motion = state.motion
    look = scene(result.problem, motion.poses)
    every = [arrow for name, layer in layers(state, look).items() if name in show for arrow in layer]
    limits = arrow_limits(found, every)
    peaks = [arrow._replace(value=np.abs(arrow.value).max()) for arrow in every]
    peaks = [arrow._replace(value=min(arrow.value, limits.get(arrow.kind, np.inf))) for arrow in peaks]
    scales = Scales(peaks, result.units, _LONGEST, noise(result))
    points = look.points(motion.poses)
    zoom = fit(points, ROOM)
    low, high = corners(zoom * points)

    def linkage(index: int) -> Image.Image:
        diagram = assembled(look, pose_at(motion.poses, index), zoom)
        for arrow in (arrow for arrow in in_order(instant(every, index)) if not scales.is_zero(arrow)):
            if arrow.turns:
                diagram.turning(arrow, name_of(arrow))
                continue
            length = np.clip(scales.length(arrow), SHORTEST, 1.15 * _LONGEST)
            hollow = length != scales.length(arrow)
            diagram.vector(arrow._replace(drawn="from"), length, name_of(arrow), hollow=hollow)
        diagram.polygon(box(low - _MARGIN, high + _MARGIN), PAPER, "none", layer=BACK - 1, weight=0)
        return _image(diagram)

    def position(index: int) -> Image.Image:
        where = measure(motion.position[index], state.chain.input_kinds[0], result.units)
        return _image(caption(notation(input_name(result)) + words(f" = {where}")))

    count = len(motion.position)
    steps = min(count, _FRAMES * max(found.turns, 1))
    chosen = np.linspace(0, count - 1, steps, endpoint=not found.turns).round().astype(int)
    chosen = chosen[:: int(motion.sense)]
    key = flowed([bar("length", zoom, result.units), *scales.key()], 440, 15 + 4j)
    top = _image(key, heading(None, result.problem.title))
    return _joined([[top] * steps, [*map(position, chosen)], _cropped([*map(linkage, chosen)])])


def _image(sheet: Sheet, title: str = "") -> Image.Image:
    return Image.fromarray(pixels(page(title, "", sheet), _DPI))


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
