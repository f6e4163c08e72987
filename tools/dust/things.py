"""Things that look like damage and are not. Each function draws one kind into a scene."""

import cv2
import numpy as np

from chance import CIRCLE, GRID, SIDE, Chance, Sheet, blur, box, ellipse, flat, grey, paint
from sources import Sources
from writing import write


def ink(rng: Chance, light: bool) -> np.ndarray:
    """Often as white or as black as dust, so that colour alone never tells them apart."""
    tint = rng.floats(-1, 1) * rng.pick([0, 0.03, 0.08, 0.2])
    return ((1 - rng.floats(0, 0.6, 1) ** 2 if light else rng.floats(0, 0.55, 1) ** 2) + tint).clip(0, 1)


def stand_out(rng: Chance, scene: np.ndarray, cover: np.ndarray) -> np.ndarray:
    cover = blur(cover, rng.log_uniform(0.3, 1.2)) * min(1, rng.uniform(0.5, 1.5))
    return paint(scene, cover, ink(rng, light=scene[::8, ::8].mean() < rng.uniform(0.3, 0.7)))


def lettering(rng: Chance, scene: np.ndarray, sources: Sources) -> np.ndarray:
    return stand_out(rng, scene, write(rng, sources.fonts, is_page=rng.happens(0.2)))


def drawing(rng: Chance, scene: np.ndarray, sources: Sources) -> np.ndarray:
    for _ in range(rng.integers(1, 4)):
        scale = rng.log_uniform(0.15, 1.6)
        art = cv2.resize(rng.pick(sources.drawings), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        turn = cv2.getRotationMatrix2D((art.shape[1] / 2, art.shape[0] / 2), rng.normal(0, 15), 1)
        turn[:, 2] += rng.uniform(0, SIDE, 2) - np.array(art.shape[1::-1]) / 2
        art = cv2.warpAffine(art, turn, (SIDE, SIDE)).astype(np.float32) / 255
        scene = scene * (1 - art[..., 3:]) + (art[..., 3:] - art[..., :3] if rng.happens(0.25) else art[..., :3])
    return scene


def rigging(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """Wires side by side, or stays that meet at a mast."""
    sheet, along, width = Sheet(), np.linspace(0, 1, 24), rng.log_uniform(0.5, 3)
    heading, sag, top, is_mast = rng.heading(), rng.normal(0, 0.08), rng.place(-40), rng.happens(0.6)
    if is_mast:
        sheet.line(top + heading * np.array([-rng.uniform(0, 30), 2 * SIDE]), width * rng.uniform(1.5, 4))
    for _index in range(rng.integers(2, 9)):
        turn = heading * np.exp(1j * rng.normal(0, 0.45 if is_mast else 0.04))
        start = top + heading * rng.pick([0, 0, rng.uniform(0, 90)]) if is_mast else rng.place() - 1.5 * SIDE * turn
        sheet.line(start + 3 * SIDE * turn * (along + 1j * sag * along * (1 - along)), width * rng.uniform(0.6, 1.3), rng.uniform(0.6, 1.2))
    return stand_out(rng, scene, sheet.cover())


def ropes(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """One rope, pole or rail, or a few from one knot. Unlike a hair it is taut, evenly thick, and shaded or twisted."""
    sheet, shadow, along, width = Sheet(), Sheet(), np.linspace(0, 1, 24), rng.log_uniform(2.5, 13)
    heading = rng.heading() if rng.happens(0.7) else rng.pick([1, 1j, -1, -1j]) * np.exp(1j * rng.normal(0, 0.05))
    start = rng.place(30) - heading * SIDE * rng.pick([1.5, 1.5, 0.3])
    for index in range(rng.pick([1, 1, 1, 2, 3])):
        turn = heading * np.exp(1j * rng.normal(0, 0.25 * index))
        path = start + 3 * SIDE * turn * (along + 1j * rng.normal(0, rng.pick([0, 0.1])) * along * (1 - along))
        sheet.line(path, width)
        shadow.line(path + 0.4j * width * turn, 0.5 * width)
    twist = np.sin((GRID @ np.array([heading.real - heading.imag, heading.real + heading.imag], np.float32)) * rng.uniform(1.5, 4) / width)
    shade = 1 - rng.uniform(0, 0.6) * blur(shadow.cover(), 0.3 * width) - rng.pick([0, 0.05, 0.15]) * (1 + twist)
    colour = flat(ink(rng, light=rng.happens(0.55))) * (shade[..., None] + rng.uniform(0, 0.1) * rng.noise(rng.log_uniform(1, 12)))
    if rng.happens(0.35):  # the rim of something broad, such as a book or a frame
        side = Sheet().fill(np.append(path, path[[-1, 0]] + 2j * SIDE * turn)).cover()
        scene = paint(scene, side, ink(rng, light=rng.happens(0.7)) * rng.uniform(0.6, 1))
    return paint(scene, blur(sheet.cover(), rng.log_uniform(0.5, 1.6)), colour)


def twigs(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """A dark bough that forks as it thins."""
    sheet, heading = Sheet(), rng.heading()
    shoots = [(rng.place(60) - 0.7 * SIDE * heading, heading, rng.uniform(3, 9))]
    for _index in range(rng.integers(12, 50)):
        start, heading, width = shoots.pop(0)
        steps = heading * np.exp(1j * np.cumsum(rng.normal(0, 0.15, 6))) * rng.uniform(3, 10)
        path = start + np.cumsum(steps) - steps[0]
        sheet.line(path, width)
        shoots += [(path[-1], heading * np.exp(1j * rng.normal(0, 0.5)), width * rng.uniform(0.55, 0.85)) for _fork in range(2)]
    return paint(scene, blur(sheet.cover(), rng.uniform(0.4, 1.2)), ink(rng, light=False))


def add_row(rng: Chance, sheet: Sheet, shape: np.ndarray, start: complex, step: complex, count: int) -> None:
    bend, gaps = np.exp(1j * rng.normal(0, rng.pick([0, 0.02, 0.1]))) * rng.pick([1, 1, 0.97]), rng.pick([0, 0, 0.35])
    for _ in range(count):
        if not rng.happens(gaps):
            sheet.fill(start + shape * step / abs(step), rng.uniform(0.8, 1.2))
        start, step = start + step, step * bend


def rows(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """Buttons, beads, rivets, stitches, dotted cloth, and the bar code on a film's edge."""
    sheet, size = Sheet(), rng.log_uniform(1, 7)
    shape = rng.pick([ellipse, ellipse, box])(size, size * rng.pick([1, 1, rng.log_uniform(0.3, 2)]))
    step = size * rng.log_uniform(2.2, 7) * (rng.heading() if rng.happens(0.5) else 1)
    lines, count, centre = rng.pick([1, 1, 2, 2, 3, 12]), int(rng.integers(6, 30)), rng.place(40)
    across = step * rng.pick([1j, 0.5 + 0.87j, 1.6j])
    for line in range(lines):
        add_row(rng, sheet, shape, centre - step * count / 2 + across * (line - lines // 2), step, count)
    return stand_out(rng, scene, sheet.cover())


def lamps(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """A town at night: lit windows, chains of street lamps and huddles of lights, which glow."""
    scene = scene * rng.uniform(0.15, 0.7)
    for _group in range(rng.integers(1, 4)):
        sheet, size, centre, kind = Sheet(), rng.log_uniform(0.6, 3.5), rng.place(), rng.random()
        if kind < 0.4:
            window, share, pitch = box(size * rng.uniform(0.6, 1.6), size), rng.uniform(0.2, 0.7), size * rng.uniform(3.3, 5)
            columns, floors = rng.integers(3, 12, 2)
            wall = Sheet().fill(centre + pitch * (box(columns / 2, floors / 2 + 4) + complex(columns - 1, floors + 7) / 2))
            scene = paint(scene, wall.cover() * 0.7, rng.floats(0, 0.25, 1))
            for floor, column in np.argwhere(rng.random((floors, columns)) < share):
                sheet.fill(centre + pitch * complex(column, floor) + window, rng.uniform(0.3, 1.2))
        elif kind < 0.7:
            add_row(rng, sheet, size * CIRCLE, centre, size * rng.uniform(3, 9) * rng.heading(), int(rng.integers(6, 25)))
        else:
            for _lamp in range(rng.integers(12, 60)):
                place = centre + complex(rng.normal(0, 35), rng.normal(0, 9))
                sheet.fill(place + size * rng.log_uniform(0.4, 1.2) * CIRCLE, rng.uniform(0.3, 1.2))
        cover = blur(sheet.cover(), rng.uniform(0.4, 1.1))
        glow = cover + rng.uniform(0, 1.5) * blur(cover, 1 + size * rng.uniform(0.7, 2))
        scene = scene + glow[..., None] * ink(rng, light=True) * rng.uniform(0.7, 1.6)
    return scene


def blossom(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """Sprays of flowers of one kind, some in shade."""
    petals, hearts, size, count = Sheet(), Sheet(), rng.log_uniform(2, 14), rng.pick([4, 5, 5, 6, 12])
    angles = np.linspace(0, 2 * np.pi, 72)
    flower = np.exp(1j * angles) * (1 - rng.uniform(0.2, 0.7) * np.abs(np.sin(count * angles / 2)) ** 3)
    for _spray in range(rng.integers(1, 5)):
        centre = rng.place()
        for _flower in range(rng.integers(6, 25)):
            place, turned = centre + rng.offset(3 * size + 4), flower * rng.heading()
            petals.fill(place + size * (turned.real + 1j * rng.uniform(0.35, 1) * turned.imag) * rng.heading(), rng.uniform(0.5, 1.2))
            hearts.fill(place + 0.2 * size * CIRCLE)
    shade = (1 - 0.12 * (1 + rng.noise(max(1, size / 3)))).clip(0, 1)
    scene = paint(scene * rng.uniform(0.5, 1), blur(petals.cover(), rng.uniform(0.4, 1.2)), ink(rng, light=True) * shade)
    return paint(scene, blur(hearts.cover(), 0.7) * rng.random(), np.array([0.7, 0.55, 0.1]) * rng.random())


def birds(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    sheet, size, heading = Sheet(), rng.log_uniform(5, 20), rng.heading()
    for _index in range(rng.integers(1, 7)):
        place, turn, lift = rng.place(), size * heading * np.exp(rng.offset(0.2)), rng.uniform(-0.3, 0.8)
        wing = np.array([-0.12j, 0.45 - (0.2 + 0.6 * lift) * 1j, 1 - lift * 1j, 0.45 - (0.6 * lift - 0.05) * 1j, 0.18j])
        for part in (wing, -wing.conj(), ellipse(0.11, 0.36) + 0.08j):
            sheet.fill(place + turn * part)
    return stand_out(rng, scene, sheet.cover())


def stars(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """A night sky: round points of light, the faint ones far more common than the bright."""
    count, sigma = int(SIDE**2 * rng.log_uniform(0.001, 0.015)), rng.uniform(0.6, 1.6)
    points = np.zeros_like(scene)
    y, x = rng.integers(0, SIDE, (2, count))
    points[y, x] = 0.07 * (1 + rng.pareto(1.1, (count, 1))).clip(0, 40) * rng.uniform(0.8, 1.2, (count, 3))
    return blur(scene, 4) * rng.uniform(0, 0.2) + rng.floats(0, 0.1) + blur(points, sigma) * (6 * sigma**2)


def slivers(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """Broad shapes that run out into points and thin edges, as cuffs, ribbons and folds do."""
    sheet = Sheet()
    for _index in range(rng.integers(1, 4)):
        centre, size, count = rng.place(), rng.log_uniform(25, 70), rng.integers(4, 9)
        outline = size * np.exp(1j * np.sort(rng.uniform(0, 2 * np.pi, count)) + rng.normal(0, 0.5, count))
        sheet.fill(centre + outline).fill(centre + 0.35 * size * CIRCLE)
        if rng.happens(0.5):
            sheet.fill(centre + 0.9 * outline + rng.offset(4), 0)
    return stand_out(rng, scene, sheet.cover() * (1 - 0.1 * np.abs(rng.noise(rng.uniform(3, 12))[..., 0])))


def portrait(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """A head and shoulders, for their eyes, teeth, earrings, collar, buttons and cigarette. The unit is half the face's width."""
    unit = rng.log_uniform(14, 130) * np.exp(1j * rng.normal(0, 0.15))
    centre = rng.place(50) - unit * 1j * rng.pick([-0.1, -0.1, 0.5, 1.4, 2])
    shade = 1 + 0.1 * rng.noise(max(4, abs(unit) / 4))
    skin, hair, white = np.array([1, 0.8, 0.68]) * rng.uniform(0.35, 0.95), ink(rng, light=False), ink(rng, light=True)

    def both(shape: np.ndarray) -> list[np.ndarray]:
        return [shape, -shape.conj()]

    def draw(shapes: list[np.ndarray], colour: np.ndarray, softness: float = 0.01) -> None:
        nonlocal scene
        sheet = Sheet()
        for shape in shapes:
            sheet.fill(centre + unit * shape)
        scene = paint(scene, blur(sheet.cover(), 0.5 + softness * abs(unit)), (flat(colour) * shade).astype(np.float32))

    scene = blur(scene, 2) if rng.happens(0.6) else scene
    tip, band = complex(rng.uniform(0.5, 1.2), rng.uniform(1.8, 2.3)), rng.uniform(0.06, 0.3)
    draw([ellipse(2.2, 2.6) + 4.1j, ellipse(1.15, 1.25) - 0.35j], hair + rng.uniform(0, 0.2))
    draw([box(0.55, 0.5) + 1.35j], 0.7 * skin, 0.03)
    collar = np.array([0.55 + 1.15j, 0.55 + band + 1.25j, tip, 0.3 + 1.75j + band * 1j, 0.03 + 1.85j, 0.5 + 1.5j])
    beads = [0.06 * CIRCLE + 1.4j + 0.9 * np.exp(1j * angle) for angle in np.linspace(0.2, np.pi - 0.2, 17)]
    buttons = [rng.uniform(0.06, 0.08) * CIRCLE + 1j * y for y in np.arange(2.2, 5, rng.uniform(0.35, 0.7))]
    draw(both(collar) + buttons if rng.happens(0.75) else beads, white)
    draw([ellipse(1, 1.3), *both(ellipse(0.13, 0.28) + 1.02)], skin, 0.02)
    eye, opening, gaze, smile = 0.42 - 0.1j, rng.uniform(0.05, 0.1), rng.normal(0, 0.03), rng.uniform(0.02, 0.1)
    draw(both(ellipse(0.27, 0.17) + eye) + [ellipse(0.2, 0.08) + 0.42j, ellipse(0.38, smile + 0.07) + 0.78j], 0.65 * skin, 0.035)
    draw(both(ellipse(0.25, 0.035) * np.exp(0.1j) + eye - 0.24j) + both(ellipse(0.21, opening) + eye - 0.03j)
         + both(ellipse(0.05, 0.03) + 0.11 + 0.43j) + [ellipse(0.34, smile) + 0.78j], hair)
    draw(both(ellipse(0.18, 0.85 * opening) + eye) + [ellipse(0.25, 0.6 * smile) + 0.76j] * rng.integers(2), white * rng.uniform(0.6, 1))
    draw([iris + gaze for iris in both(ellipse(0.09, opening) + eye)], hair * 0.6)
    glint = rng.uniform(0.015, 0.035) * CIRCLE + gaze + rng.offset(0.02)
    earrings = both(0.06 * CIRCLE + 1.05 + 0.33j) * rng.integers(2)
    cigarette = [(box(0.3, 0.045) + 0.3) * np.exp(1j * rng.normal(0.2, 0.4)) + 0.2 + 0.8j] * rng.happens(0.3)
    draw([glint + eye, glint - eye.conjugate(), *earrings, *cigarette], np.maximum(white, 0.85), 0.003)
    return scene


def halftone(rng: Chance, scene: np.ndarray, _: Sources) -> np.ndarray:
    """The scene as a press prints it, in one ink or three."""
    period, angle, hardness = rng.log_uniform(3.5, 12), rng.pick([np.pi / 4, rng.uniform(0, np.pi)]), rng.uniform(4, 15)
    y, x = np.mgrid[:SIDE, :SIDE].astype(np.float32) * (2 * np.pi / period)
    tones = blur(scene, period / 4).clip(0, 1) ** 0.7 * 0.85 + 0.05
    plates = []
    for index, tone in enumerate([grey(tones)] if rng.happens(0.7) else cv2.split(tones)):
        cos, sin = float(np.cos(angle + index * np.pi / 6)), float(np.sin(angle + index * np.pi / 6))
        screen = 0.5 + 0.25 * (np.cos(x * cos + y * sin) + np.cos(y * cos - x * sin))
        plates.append((0.5 + hardness * (tone - screen)).clip(0, 1))
    black, paper = rng.uniform(0.03, 0.25), rng.uniform(0.75, 0.97)
    return black + (paper - black) * blur(cv2.merge((plates * 3)[:3]), rng.uniform(0.5, 1.1))


def border(rng: Chance, scene: np.ndarray, sources: Sources) -> np.ndarray:
    """A print's margin with its caption, a holder, or a film's edge with its holes and its print."""
    edge, turn = rng.uniform(10, 130), np.exp(1j * rng.normal(0, 0.015))
    margin = flat(rng.pick([ink(rng, True), ink(rng, False), np.array([0.8, 0.5, 0.38]) * rng.uniform(0.6, 1.15)]))
    margin = rng.pick([lettering, lettering, rows])(rng, margin, sources)
    if rng.happens(0.5):
        holes, size, y = Sheet(), rng.log_uniform(8, 40), rng.uniform(0, edge)
        for x in np.arange(-rng.uniform(0, size), SIDE + size, 4.5 * size):
            outline = complex(x, y) + box(0.7 * size, size)
            holes.fill(outline).line(np.append(outline, outline[0]), 0.6 * size)
        margin = paint(margin, blur(holes.cover(), 0.8), rng.pick([np.ones(1), np.zeros(1)]))
    return paint(scene, blur(Sheet().fill(turn * box(2 * SIDE, edge)).cover(), rng.uniform(0.4, 1.5)), margin)
