"""Print and handwriting, as the share of each pixel that ink covers."""

from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from chance import SIDE, Chance, Sheet, warp

LETTERS = list("eeeeetttaaaoooiiiiinnnssshhrrdllcumwfgypbvkjjxqzéäü")
STOPS = [""] * 12 + list("....,,,,:;!?-'") + ["...", " -", "'s", '"', ")", " /", " &"]
JAPANESE_FONT = "Klee"
PAGE = 3 * SIDE // 2  # wide enough to be turned


@cache
def font_at(path: Path, size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


def word(rng: Chance, font: Path) -> str:
    length = int(rng.integers(1, 9))
    if JAPANESE_FONT in font.name:
        return "".join(chr(rng.integers(0x3042, 0x3093) if rng.happens(0.7) else rng.integers(0x4E00, 0x4F00)) for _ in range(length))
    letters = str(rng.integers(10 ** min(4, length))) if rng.happens(0.12) else "".join(rng.pick(LETTERS) for _ in range(length))
    return (letters.capitalize() if rng.happens(0.25) else letters) + rng.pick(STOPS)


def typeset(rng: Chance, fonts: list[Path], is_page: bool) -> np.ndarray:
    """Lines that fill the crop, or begin or end in it."""
    font, size = rng.pick(fonts), round(1.1 ** round(np.log(rng.log_uniform(9, 48 if rng.happens(0.85) else 130)) / np.log(1.1)))
    page, leading, is_capitals = Image.new("L", (PAGE, PAGE)), size * rng.uniform(1.05, 2.1), rng.happens(0.2)
    left = rng.uniform(-size, 0) if rng.happens(0.5) else rng.uniform(0.15, 0.55) * PAGE
    top = rng.uniform(0, 0.2 if is_page else 0.75) * PAGE - size / 2
    length = PAGE if rng.happens(0.5) else rng.uniform(0.3, 0.8) * PAGE
    for y in np.arange(top, 0.85 * PAGE, leading)[:14 if is_page else rng.integers(1, 4)]:
        text, count = "", min(PAGE - left, length * rng.uniform(0.7, 1.1)) / (0.45 * size)
        while len(text) < count:
            text += word(rng, font) + " "
        ImageDraw.Draw(page).text((left, y), text.upper() if is_capitals else text, 255, font_at(font, size))
    turn = cv2.getRotationMatrix2D((PAGE / 2, PAGE / 2), rng.normal(0, rng.pick([0, 1, 6, 20])), rng.uniform(0.95, 1.1))
    turn[:, 2] -= (PAGE - SIDE) / 2
    ink = cv2.warpAffine(np.asarray(page), turn, (SIDE, SIDE), flags=cv2.INTER_CUBIC).astype(np.float32) / 255
    return warp(rng, ink, max(3, size / 4), size * rng.uniform(0.01, 0.05)) if rng.happens(0.3) else ink


def scribble(rng: Chance, is_page: bool) -> np.ndarray:
    """Joined-up writing as two oscillations and a drift (Hollerbach 1981), with dots, bars and underlining."""
    sheet, height = Sheet(), rng.log_uniform(3, 20)
    width, slant = max(0.7, height * rng.log_uniform(0.08, 0.3)), rng.uniform(-0.2, 0.7)
    along, start = np.exp(1j * rng.normal(0, 0.15)), complex(rng.uniform(-30, 70), rng.uniform(0, 40 if is_page else 160))
    for line in range(8 if is_page else rng.integers(1, 4)):
        pen, end = 4.5j * height * line, rng.uniform(0.5, 1.5) * SIDE
        while pen.real < end and pen.imag < SIDE:
            strokes = int(rng.integers(3, 12))
            time = np.arange(0, strokes, 0.1)
            heights = rng.choice([1, 1, 0.7, 0.5, 2.3, -1.6], strokes)[time.astype(int)]
            phases = np.interp(time, np.arange(strokes), rng.normal(0, 1, strokes))
            y = heights * height * np.sin(np.pi * time) ** 2
            x = height * (0.65 * time + 0.3 * np.sin(2 * np.pi * time + phases)) + slant * y
            sheet.line(start + along * (pen + x - 1j * y), width)
            mark = pen + rng.uniform(0, x[-1]) - 1.7j * height
            sheet.line(start + along * (mark + np.array([0, rng.pick([0.1, 0.2, 1.3]) * height])), 1.2 * width)
            if rng.happens(0.1):
                sheet.line(start + along * (pen + 0.6j * height + np.array([0, x[-1] + rng.offset(1)])), width)
            pen += x[-1] + height * rng.uniform(0.8, 2)
    return sheet.cover()


def enlarge(rng: Chance, ink: np.ndarray) -> np.ndarray:
    """A part of some writing as a headline, whose dots and commas are as large as specks."""
    side = round(SIDE / rng.uniform(1.5, 3.5))
    y, x = rng.integers(0, SIDE - side, 2)
    return (2 * cv2.resize(ink[y:y + side, x:x + side], (SIDE, SIDE), interpolation=cv2.INTER_CUBIC) - 0.4).clip(0, 1)


def write(rng: Chance, fonts: list[Path], is_page: bool) -> np.ndarray:
    ink = scribble(rng, is_page) if rng.happens(0.15) else typeset(rng, fonts, is_page)
    if rng.happens(0.35):  # a pen's pressure, chalk, or worn type
        ink = ink * (1 - rng.uniform(0.05, 0.25) * (1 + rng.noise(rng.log_uniform(1, 8))[..., 0])).clip(0.2, 1)
    return ink
