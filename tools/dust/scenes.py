"""Spotless scenes: crops of photos and written pages, with things in them that look like damage."""

import cv2
import numpy as np

import things
from chance import SIDE, Chance, Sheet, blur, colours, flat, grey, paint
from sources import Sources
from writing import enlarge, write

PAGE_SHARE = 0.14
THINGS = (  # with the share of photos that get each, in the order of drawing
    (things.stars, 0.01), (things.lamps, 0.04), (things.blossom, 0.03), (things.twigs, 0.012), (things.birds, 0.015),
    (things.rigging, 0.04), (things.slivers, 0.035), (things.drawing, 0.05), (things.portrait, 0.07), (things.rows, 0.03),
    (things.lettering, 0.09), (things.halftone, 0.025), (things.border, 0.025),
)
HARD_THINGS = ((things.ropes, 0.12), (things.lettering, 0.05), (things.lamps, 0.02), (things.blossom, 0.015))


def spottiness(crop: np.ndarray) -> float:
    """How much the crop's own spots and lines stand out."""
    green = np.ascontiguousarray(crop[..., 1])
    return float(cv2.blur(cv2.absdiff(green, cv2.medianBlur(green, 5)), (2, 2)).max())


def grade(rng: Chance, scene: np.ndarray) -> np.ndarray:
    """Changes exposure, contrast and colour. Blown highlights are as white as dust."""
    scene = cv2.pow(scene, rng.log_uniform(0.7, 1.7)) * (rng.log_uniform(0.8, 1.35) * rng.floats(0.92, 1.08))
    if rng.happens(0.15):
        scene = scene[..., rng.permutation(3)]
    saturation = rng.uniform(0.4, 1.3)
    return (saturation * scene + (1 - saturation) * colours(grey(scene))).clip(0, 1)


def make_photo(rng: Chance, sources: Sources) -> np.ndarray:
    side = SIDE if rng.happens(0.24) else round(SIDE / rng.log_uniform(1.2, 3 if rng.happens(0.85) else 6))

    def crop() -> np.ndarray:
        photo = rng.pick(sources.photos)
        y, x = rng.integers(0, np.subtract(photo.shape[:2], side - 1))
        return photo[y:y + side, x:x + side]

    # Crops with spots of their own teach the most.
    scene = max((crop() for _ in range(rng.pick([1, 1, 3, 6]))), key=spottiness)
    scene = grade(rng, scene.astype(np.float32) / 255)
    if rng.happens(0.15):
        scene = scene + rng.uniform(0.3, 1.2) * (scene - blur(scene, rng.uniform(0.7, 2)))
    return cv2.resize(scene, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC)


def make_page(rng: Chance, sources: Sources, is_hard: bool) -> np.ndarray:
    is_dark = rng.happens(0.2)
    page = flat(things.ink(rng, light=not is_dark)) * (1 - rng.uniform(0, 0.03) * (1 + rng.noise(rng.log_uniform(2, 40))))
    if rng.happens(0.2):
        ruling, turn = Sheet(), np.exp(1j * rng.normal(0, 0.05))
        for y in np.arange(-20, SIDE + 20, rng.uniform(14, 50)):
            ruling.line(turn * (1j * y + np.array([-SIDE, 2 * SIDE])), 1)
        page = paint(page, ruling.cover() * rng.uniform(0.2, 0.9), things.ink(rng, is_dark))
    if rng.happens(0.15):
        page = rng.pick([things.drawing, things.rows])(rng, page, sources)
    ink = write(rng, sources.fonts, is_page=rng.happens(0.6))
    ink = blur(enlarge(rng, ink) if is_hard and rng.happens(0.25) else ink, rng.log_uniform(0.3, 1.2))
    return paint(page, (ink * rng.uniform(0.6, 1.5)).clip(0, 1), things.ink(rng, is_dark))


def make_scene(rng: Chance, sources: Sources, is_hard: bool) -> np.ndarray:
    if rng.happens(PAGE_SHARE):
        return make_page(rng, sources, is_hard).astype(np.float32).clip(0, 1)
    scene = make_photo(rng, sources)
    for draw, share in THINGS + HARD_THINGS * is_hard:
        if rng.happens(share):
            scene = draw(rng, scene, sources).astype(np.float32)
    return (blur(scene, rng.log_uniform(0.5, 2.5)) if rng.happens(0.12) else scene).clip(0, 1)
