"""Made-up scans: a scene on film or paper, its grain, damage on top, and then what a scanner and its software do."""

import cv2
import numpy as np

from chance import GRID, SIDE, Chance, blur, colours, flat, grey, paint
from damage import make_cover

LEAST_COVER = 0.08  # a pixel that damage covers more than this is to be replaced
PLAIN_CONTRAST = 0.12  # damage that stands out less than this counts for less in the loss
DETAIL_WEIGHT = 5  # a spotless pixel counts once, and so many times more for each unit of contrast that a repair would erase


def make_grain(rng: Chance, scene: np.ndarray, is_grey: bool) -> np.ndarray:
    size = rng.log_uniform(0.4, 1.4)
    grain = colours(rng.noise(size))
    if not is_grey:
        grain += rng.uniform(0, 1) * rng.noise(size, 3)
    if rng.happens(0.35):
        grain *= 0.3 + 3 * scene * (1 - scene)  # strongest in the middle tones
    return grain * rng.log_uniform(0.003, 0.035)


def age(rng: Chance, picture: np.ndarray) -> np.ndarray:
    """A print's paper yellows and its blacks fade."""
    toning = rng.uniform(0, 1) ** 2
    toned = cv2.merge([cv2.pow(plane, 1 + toning * power) for plane, power in zip(cv2.split(picture), (-0.15, 0.1, 0.9))])
    black, paper = rng.uniform(0, 0.2), rng.uniform(0.75, 1) * np.array([1, 1 - 0.08 * toning, 1 - 0.25 * toning])
    return black + toned * flat(paper - black)


def invert(rng: Chance, scene: np.ndarray) -> np.ndarray:
    """A negative, clear or behind an orange mask."""
    base = rng.pick([np.ones(3), np.array([1, 0.66, 0.48])]) * rng.uniform(0.6, 1)
    return np.exp(-rng.uniform(1, 2.2) * scene) * flat(base)


def digitise(rng: Chance, scan: np.ndarray) -> np.ndarray:
    if rng.happens(0.25):
        scan = scan + rng.uniform(0.3, 1.5) * (scan - blur(scan, rng.uniform(0.7, 2)))
    levels = (255 * scan + 0.5).clip(0, 255).astype(np.uint8)
    if rng.happens(0.3):
        jpeg = cv2.imencode(".jpg", levels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(60, 97))])[1]
        levels = cv2.imdecode(jpeg, cv2.IMREAD_COLOR)
    return levels


def weigh_detail(scene: np.ndarray) -> np.ndarray:
    levels = (255 * grey(scene)).astype(np.uint8)
    ground = cv2.resize(cv2.medianBlur(cv2.resize(levels, None, fx=1 / 3, fy=1 / 3, interpolation=cv2.INTER_AREA), 5), (SIDE, SIDE))
    return 1 + cv2.absdiff(levels, ground).astype(np.float32).clip(0, 80) * (DETAIL_WEIGHT / 255)


def weigh(cover: np.ndarray, labels: np.ndarray, change: np.ndarray, detail: np.ndarray) -> np.ndarray:
    """Damage counts by its contrast, and for more if it is small, as it has few pixels. Its faint rim counts for little."""
    contrast = cv2.dilate(np.abs(grey(change)), np.ones((5, 5), np.uint8))
    smallness = (0.7 / np.sqrt(cv2.blur(labels, (15, 15)).clip(0, 1) + 0.01)).clip(0.7, 2)
    weights = np.where(labels, (contrast / PLAIN_CONTRAST).clip(0, 1.5) * smallness, detail)
    weights[(cover > LEAST_COVER / 3) & (cover < 2 * LEAST_COVER)] *= 0.3
    return weights


def cast_shadow(rng: Chance, cover: np.ndarray) -> np.ndarray:
    """A crease stands up from the print, so the scanner's lamp leaves one side of it dark."""
    step = rng.heading() * rng.uniform(1, 2.2)
    return cv2.remap(cover, GRID + np.array([step.real, step.imag], np.float32), None, cv2.INTER_LINEAR) * rng.uniform(0.2, 0.8)


def make_scan(rng: Chance, scene: np.ndarray, is_hard: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A scan of 8 bits; for light and for dark damage, which pixels it covers; and how much each of those answers counts."""
    is_print, is_negative = rng.pick([(False, False)] * 14 + [(True, False)] * 4 + [(False, True)])
    is_grey = rng.happens(0.75 if is_print else 0.22)
    scene = colours(grey(scene)) if is_grey else scene
    if is_negative:
        scene = invert(rng, scene)
    elif not is_print and rng.happens(0.15):
        scene = age(rng, scene)
    grain = make_grain(rng, scene, is_grey) if rng.happens(0.85) else np.zeros_like(scene)
    scanner_share = rng.uniform(0, 1) if rng.happens(0.4) else 0  # the scanner's own noise lies over the dust
    scan, detail = (scene + (1 - scanner_share) * grain).clip(0, 1), weigh_detail(scene)
    labels, weights = np.zeros((2, SIDE, SIDE), np.float32), np.stack([detail, detail])
    light_share = 0.1 if is_negative else 0.8 if is_print else 1 - scene[::8, ::8].mean() ** 1.2
    for plane in [] if rng.happens(0.1) else [0, 1] if rng.happens(0.05) else [0] if rng.happens(light_share) else [1]:
        cover = make_cover(rng, plane == 0, is_print, is_hard)
        dullness = np.zeros(1) if rng.happens(0.65) else rng.floats(0, 0.15, 1) + (0 if is_grey else rng.floats(0, 0.08))
        soiled = paint(scan, cover, 1 - dullness if plane == 0 else dullness / 2)
        if is_hard and is_print and plane == 0 and rng.happens(0.4):
            shadow = cast_shadow(rng, cover) * (1 - cover)
            soiled, cover = paint(soiled, shadow, np.zeros(1)), np.maximum(cover, shadow)
        labels[plane] = cover > LEAST_COVER
        weights[plane] = weigh(cover, labels[plane], soiled - scan, detail)
        scan = soiled
    if is_hard:  # whatever stands out matters most, be it damage or picture
        weights *= cv2.dilate(weigh_detail(scan.clip(0, 1)), np.ones((5, 5), np.uint8))
    if is_print:
        scan = age(rng, scan.clip(0, 1))
    return digitise(rng, scan + scanner_share * grain), labels, weights
