"""Made-up scans: a scene, the film's grain, dust on top, and then what a scanner and its software do."""

import cv2
import numpy as np

from chance import SIDE, Chance, blur

DRAWING_ZOOM = 3  # shapes are drawn this much larger, then shrunk
LEAST_COVER = 0.06  # a pixel that damage covers more than this is to be replaced
PLAIN_CONTRAST = 0.12  # damage that stands out less than this counts for less in the loss


def fill(sheet: np.ndarray, outline: np.ndarray, opacity: float) -> None:
    """Fills a polygon whose corners are complex numbers, in pixels of the crop."""
    cv2.fillPoly(sheet, [(DRAWING_ZOOM * np.stack([outline.real, outline.imag], 1)).astype(np.int32)], int(255 * opacity))


def speck(rng: Chance, scale: float) -> np.ndarray:
    corners = rng.integers(4, 11)
    angles = (np.arange(corners) + rng.uniform(-0.35, 0.35, corners)) * 2 * np.pi / corners
    outline = np.exp(1j * angles + rng.normal(0, rng.uniform(0.05, 0.35), corners))
    radius = min(17, scale * rng.log_uniform(2.5, 5 if rng.happens(0.7) else 11))
    return radius * (outline + outline.real * rng.exponential(0.3)) * np.exp(2j * np.pi * rng.random())


def stroke(rng: Chance, length: float, width: float, turns: np.ndarray) -> np.ndarray:
    """The outline of a line of uneven width that turns by the given angle at each step."""
    headings = np.exp(1j * (np.cumsum(turns) + rng.uniform(0, 2 * np.pi)))
    path = np.cumsum(headings) * length / len(turns)
    path -= path[len(path) // 2]
    widths = np.interp(np.arange(len(path)), np.linspace(0, len(path), 6), width * np.exp(rng.normal(0, 0.25, 6)))
    widths[[0, -1]] *= 0.5
    return np.concatenate([path + 0.5j * widths * headings, (path - 0.5j * widths * headings)[::-1]])


def hair(rng: Chance, scale: float) -> np.ndarray:
    steps = rng.integers(5, 24)
    bends = np.convolve(rng.normal(0, rng.uniform(0.03, 0.2), steps + 3), np.ones(4) / 2, "valid")
    kinks = rng.normal(0, 0.7, steps) * (rng.random(steps) < 0.1)
    return stroke(rng, scale * rng.log_uniform(15, 220), min(11, scale * rng.log_uniform(1.8, 9)), bends + kinks)


def scratch(rng: Chance, scale: float) -> np.ndarray:
    outline = stroke(rng, rng.log_uniform(30, 400), scale * rng.log_uniform(1.2, 4), rng.normal(0, 0.015, 16))
    along = outline[15] - outline[0]
    return outline * abs(along) / along * 1j ** rng.integers(2) if rng.happens(0.4) else outline  # film is scratched along its length


def draw_dust(rng: Chance, sheet: np.ndarray, scale: float, light: bool) -> None:
    place = 0j
    for index in range(1 + min(30, int(rng.exponential(6 / scale)))):
        is_clustered = index > 0 and rng.happens(0.15)
        place = place + complex(*rng.normal(0, 9 * scale, 2)) if is_clustered else complex(*rng.uniform(0, SIDE, 2))
        size = scale * (rng.uniform(0.35, 0.7) if rng.happens(0.2) else 1)
        opacity = rng.uniform(0.15, 0.4) if size < 0.7 and rng.happens(0.3) else rng.uniform(0.35, 1)
        kind = rng.random()
        if kind < 0.15:  # a clump of crumbs
            for step in np.cumsum(rng.normal(0, 2.4 * size, (rng.integers(3, 12), 2)), axis=0):
                fill(sheet, place + complex(*step) + speck(rng, 0.55 * size), min(1, opacity * rng.uniform(0.8, 1.5)))
        else:  # a straight dark line is taken for a wire
            shape = speck if kind < 0.72 else hair if kind < 0.94 or not light else scratch
            fill(sheet, place + shape(rng, size), opacity)


def draw_wear(rng: Chance, sheet: np.ndarray) -> None:
    """The many faint nicks and hairlines of a print that has been handled."""
    for _ in range(rng.integers(8, 50)):
        steps = rng.integers(4, 10)
        length = rng.log_uniform(2, 12 if rng.happens(0.75) else 70)
        outline = stroke(rng, length, rng.log_uniform(0.7, 1.8), rng.normal(0, 0.2, steps))
        fill(sheet, complex(*rng.uniform(0, SIDE, 2)) + outline, rng.log_uniform(0.1, 0.55))


def roughen(rng: Chance, cover: np.ndarray, scale: float) -> np.ndarray:
    """Real dust is ragged and mottled."""
    grid = np.dstack(np.meshgrid(*2 * [np.arange(SIDE, dtype=np.float32)]))
    shifts = rng.noise(rng.uniform(1, 2.5), 2) * rng.uniform(0.4, 1.3) * min(scale, 1)
    return cv2.remap(cover, grid + shifts, None, cv2.INTER_LINEAR) * np.exp(rng.uniform(0, 0.4) * rng.noise(rng.uniform(0.8, 3))[..., 0])


def make_cover(rng: Chance, light: bool) -> np.ndarray:
    """How much of each pixel the damage covers."""
    scale = rng.log_uniform(0.65, 1.6) if rng.happens(0.7) else rng.log_uniform(0.25, 0.65)
    sheet = np.zeros((DRAWING_ZOOM * SIDE,) * 2, np.uint8)
    if light and scale < 0.65 and rng.happens(0.5):
        draw_wear(rng, sheet)
    draw_dust(rng, sheet, scale, light)
    cover = cv2.resize(sheet, (SIDE, SIDE), interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    is_rough = rng.happens(0.45)
    if is_rough:
        cover = roughen(rng, cover, scale)
    else:
        cover *= 1 + rng.uniform(0, 0.25) * rng.noise(rng.log_uniform(1, 8))[..., 0]
    cover = blur(cover.clip(0, 1), rng.uniform(0.4, 1 if is_rough else 1.5) * min(scale, 1.3) ** 0.6)
    if rng.happens(0.4 if is_rough else 0.15):  # a scanner's curve clips thick dust, and hardens its edge
        cover = cover + rng.uniform(0.5, 4) * cover**2
    return cover.clip(0, 1)


def make_grain(rng: Chance, scene: np.ndarray, is_grey: bool) -> np.ndarray:
    size = rng.log_uniform(0.4, 1.4)
    grain = rng.noise(size) + (0 if is_grey else rng.uniform(0, 1) * rng.noise(size, 3))
    if rng.happens(0.4):
        grain = grain * (0.3 + 3 * scene[..., 1:2] * (1 - scene[..., 1:2]))  # strongest in the middle tones
    return grain * rng.log_uniform(0.004, 0.04)


def digitise(rng: Chance, scan: np.ndarray) -> np.ndarray:
    if rng.happens(0.3):
        scan = scan + rng.uniform(0.3, 1.5) * (scan - blur(scan, rng.uniform(0.7, 2)))
    levels = (255 * scan + 0.5).clip(0, 255).astype(np.uint8)
    if rng.happens(0.35):
        jpeg = cv2.imencode(".jpg", levels[..., ::-1], [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(60, 97))])[1]
        levels = cv2.imdecode(jpeg, cv2.IMREAD_COLOR)[..., ::-1]
    return levels.astype(np.float32) / 255


def weigh(cover: np.ndarray, labels: np.ndarray, change: np.ndarray) -> np.ndarray:
    """Damage counts by its contrast, and for more if it is small, as it has few pixels. Its faint rim counts for little."""
    contrast = cv2.dilate(cv2.cvtColor(change, cv2.COLOR_RGB2GRAY), np.ones((5, 5), np.uint8))
    smallness = (0.7 / np.sqrt(cv2.blur(labels, (15, 15)) + 0.01)).clip(0.7, 2.5)
    is_rim = (cover > LEAST_COVER / 3) & (cover < 2 * LEAST_COVER)
    return np.where(labels, (contrast / PLAIN_CONTRAST).clip(0, 1.3) * smallness, 1) * np.where(is_rim, 0.3, 1)


def make_scan(rng: Chance, scene: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A scan; for light and for dark damage, which pixels it covers; and how much each of those answers counts."""
    scene = scene.clip(0, 1)
    is_grey = np.allclose(scene[::16, ::16, 0], scene[::16, ::16, 2], atol=1e-3)
    grain = make_grain(rng, scene, is_grey) if rng.happens(0.85) else np.zeros_like(scene)
    scanner_share = rng.uniform(0, 1) if rng.happens(0.4) else 0  # the scanner's own noise lies over the dust
    scan = (scene + (1 - scanner_share) * grain).clip(0, 1)
    labels, weights = np.zeros((2, SIDE, SIDE), np.float32), np.ones((2, SIDE, SIDE), np.float32)
    kind = rng.random()
    for plane in [] if kind < 0.15 else [0] if kind < 0.66 else [1] if kind < 0.97 else [0, 1]:
        cover = make_cover(rng, light=plane == 0)
        dullness = np.zeros(1, "f4") if rng.happens(0.6) else rng.floats(0, 0.18, 1) + (0 if is_grey else rng.floats(0, 0.1))
        change = cover[..., None] * ((1 - dullness if plane == 0 else dullness / 2) - scan)
        scan = scan + change
        labels[plane] = cover > LEAST_COVER
        weights[plane] = weigh(cover, labels[plane], change if plane == 0 else -change)
    return digitise(rng, scan + scanner_share * grain), labels, weights
