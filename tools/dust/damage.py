"""Made-up damage, as the share of each pixel that it covers: specks, clumps, swarms, crumbs, hairs, scratches, wear and creases."""

import numpy as np

from chance import SIDE, Chance, Sheet, blur, box, ellipse, warp


def speck(rng: Chance, scale: float) -> np.ndarray:
    radius = min(17, scale * rng.log_uniform(2.2, 5 if rng.happens(0.7) else 11))
    if rng.happens(0.2):
        return ellipse(radius, radius * rng.uniform(0.55, 1)) * rng.heading()
    corners = rng.integers(4, 11)
    angles = (np.arange(corners) + rng.uniform(-0.35, 0.35, corners)) * 2 * np.pi / corners
    outline = np.exp(1j * angles + rng.normal(0, rng.uniform(0.05, 0.35), corners))
    return radius * (outline + outline.real * rng.exponential(0.3)) * rng.heading()


def wander(rng: Chance, length: float, turns: np.ndarray) -> np.ndarray:
    """A path about the origin that turns by the given angle at each step."""
    path = np.cumsum(np.exp(1j * np.cumsum(turns))) * rng.heading() * length / len(turns)
    return path - path[len(path) // 2]


def stroke(rng: Chance, path: np.ndarray, width: float, knots: int = 6, unevenness: float = 0.25) -> np.ndarray:
    """The outline of a line of uneven width."""
    widths = np.interp(np.arange(len(path)), np.linspace(0, len(path), knots), width * np.exp(rng.normal(0, unevenness, knots)))
    widths[[0, -1]] *= 0.6
    sideways = 0.5j * widths * np.exp(1j * np.angle(np.gradient(path)))
    return np.concatenate([path + sideways, (path - sideways)[::-1]])


def hair(rng: Chance, scale: float) -> np.ndarray:
    steps = rng.integers(5, 24)
    bends = np.convolve(rng.normal(0, rng.uniform(0.03, 0.22), steps + 3), np.ones(4) / 2, "valid")
    kinks = rng.normal(0, 0.8, steps) * (rng.random(steps) < 0.1)
    length = scale * rng.log_uniform(15, 220)
    return stroke(rng, wander(rng, length, bends + kinks), min(11, length / 3, scale * rng.log_uniform(2, 8)))


def scratch(rng: Chance, scale: float) -> np.ndarray:
    path = wander(rng, rng.log_uniform(30, 400), rng.normal(0, 0.015, 16))
    if rng.happens(0.5):  # film is scratched along its length
        path *= np.exp(-1j * np.angle(path[-1] - path[0]))
    return stroke(rng, path, scale * rng.log_uniform(1.2, 4), knots=12)


def draw_dust(rng: Chance, sheet: Sheet, scale: float, light: bool) -> None:
    place, hairiness = 0j, rng.pick([0.1, 0.2, 0.35])
    for index in range(1 + min(30, int(2 + rng.exponential(8 / scale)))):
        place = place + rng.offset(9 * scale) if index > 0 and rng.happens(0.12) else rng.place()
        size = scale * (rng.uniform(0.4, 0.7) if rng.happens(0.15) else 1)
        opacity = rng.uniform(0.2, 0.4) if rng.happens(0.08) else rng.uniform(0.4, 1.1)
        if rng.happens(hairiness):  # a long, straight, dark line is taken for a wire
            sheet.fill(place + (scratch if light and rng.happens(0.15) else hair)(rng, size), opacity)
        elif rng.happens(0.12):  # a clump of crumbs
            for step in np.cumsum(rng.normal(0, 2.4 * size, (rng.integers(3, 12), 2)), axis=0):
                sheet.fill(place + complex(*step) + speck(rng, 0.55 * size), opacity * rng.uniform(0.8, 1.5))
        else:
            sheet.fill(place + speck(rng, size), opacity)


def swarm(rng: Chance, count: int, spread: float) -> list[complex]:
    """Places in a round or drawn-out huddle."""
    centre, heading, narrowness = rng.place(20), rng.heading(), rng.uniform(0.3, 1)
    return [centre + heading * complex(rng.normal(0, spread), rng.normal(0, spread * narrowness)) for _ in range(count)]


def draw_swarm(rng: Chance, sheet: Sheet, scale: float) -> None:
    count, size = round(rng.log_uniform(4, 40)), scale * rng.uniform(0.6, 1)
    for place in swarm(rng, count, size * np.sqrt(count) * rng.uniform(3, 9)):
        sheet.fill(place + (hair(rng, 0.4 * size) if rng.happens(0.05) else speck(rng, size)), rng.uniform(0.45, 1.1))


def draw_pinpoints(rng: Chance, sheet: Sheet) -> None:
    for _ in range(rng.integers(5, 50)):
        sheet.fill(rng.place() + speck(rng, 0.25), rng.uniform(0.3, 1.1))


def make_crumbs(rng: Chance) -> np.ndarray:
    """Grit and flaked emulsion: ragged, often opaque, and as sharp as the scanner can see."""
    sheet, size = Sheet(), rng.log_uniform(0.5, 1.3)
    for _ in range(rng.integers(1, 5)):
        count = round(rng.log_uniform(1, 12))
        for place in swarm(rng, count, size * np.sqrt(count) * rng.uniform(2, 8)):
            shape = box(*rng.uniform(1.5, 4.5, 2)) if rng.happens(0.15) else speck(rng, size)
            sheet.fill(place + shape, rng.uniform(0.4, 1) if rng.happens(0.25) else 1)
    cover = warp(rng, sheet.cover(), rng.uniform(0.8, 2), rng.uniform(0.2, 1.8))
    cover *= np.exp(rng.uniform(0, 0.4) * rng.noise(rng.uniform(0.7, 1.5))[..., 0])
    return (blur(cover, rng.uniform(0.3, 0.7)) * rng.uniform(1, 1.8)).clip(0, 1)


def draw_wear(rng: Chance, sheet: Sheet) -> None:
    """The many faint nicks and hairlines of a print that has been handled."""
    for _ in range(rng.integers(8, 50)):
        path = wander(rng, rng.log_uniform(2, 12 if rng.happens(0.75) else 70), rng.normal(0, 0.2, rng.integers(4, 10)))
        sheet.fill(rng.place() + stroke(rng, path, rng.log_uniform(0.7, 1.8)), rng.log_uniform(0.12, 0.6))


def draw_creases(rng: Chance, sheet: Sheet) -> None:
    """Where a print was folded, its emulsion cracks in long, jagged lines that fork, and the paper shows."""
    for _ in range(rng.integers(1, 4)):
        length, width = rng.uniform(0.4, 2) * SIDE, rng.log_uniform(1, 6)
        steps = int(length / 3)
        path = rng.place() + wander(rng, length, rng.normal(0, 0.04, steps) + np.diff(rng.normal(0, rng.uniform(0.1, 0.5), steps + 1)))
        sheet.fill(stroke(rng, path, width, steps // 2, 0.4), rng.uniform(0.55, 1.2))
        for at in rng.integers(1, steps, rng.integers(0, 5)):
            fork = wander(rng, rng.log_uniform(8, 70), rng.normal(0, 0.2, 12))
            sheet.fill(path[at] + stroke(rng, fork - fork[0], max(0.8, width * rng.uniform(0.3, 0.7))), rng.uniform(0.3, 0.9))


def make_cover(rng: Chance, light: bool, is_print: bool, is_hard: bool) -> np.ndarray:
    is_worn = light and is_print and rng.happens(0.6)
    scale = rng.log_uniform(0.3, 0.7) if is_worn or rng.happens(0.1) else rng.log_uniform(0.75, 1.5)
    sheet = Sheet()
    if is_worn and rng.happens(0.5):
        draw_wear(rng, sheet)
    draw_dust(rng, sheet, scale, light)
    if is_worn and rng.happens(0.7):
        draw_creases(rng, sheet)
    if is_hard and not is_worn and rng.happens(0.3):
        draw_swarm(rng, sheet, scale)
    if is_hard and rng.happens(0.5 if is_worn else 0.05):
        draw_pinpoints(rng, sheet)
    cover, is_rough = sheet.cover(), rng.happens(0.35)
    if is_rough:  # real dust is ragged and mottled
        cover = warp(rng, cover, rng.uniform(1, 2.5), rng.uniform(0.4, 1.2) * min(scale, 1))
        cover *= np.exp(rng.uniform(0, 0.35) * rng.noise(rng.uniform(1, 3))[..., 0])
    else:
        cover *= 1 + rng.uniform(0, 0.18) * rng.noise(rng.log_uniform(2, 10))[..., 0]
    cover = blur(cover.clip(0, 1), rng.uniform(0.45, 1 if is_rough else 1.5) * min(scale, 1.3) ** 0.6)
    if rng.happens(0.4 if is_rough else 0.12):  # a scanner's curve clips thick dust, and hardens its edge
        cover = cover + rng.uniform(0.5, 4) * cover**2
    if is_hard and is_worn and rng.happens(0.3):  # a fold that has only bruised the emulsion
        cover *= rng.uniform(0.35, 0.8)
    if is_hard and rng.happens(0.2 if light else 0.08):
        cover = np.maximum(cover, make_crumbs(rng))
    return cover.clip(0, 1)
