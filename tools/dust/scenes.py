"""Spotless crops of photos, with things added that look like damage and are not: lettering, wires, stars and eyes."""

import re
import string
from pathlib import Path

import cv2
import numpy as np

from chance import SIDE, Chance, blur

# Photos under a share-alike licence are left out, and so are the two of samples/.
GAME_PHOTOS = re.compile(r"(?!bwerner|myrabella|dmottl|mfield|eso|geoscan|city10\.|beach2\.)[a-z]+\d*\.jpg")
WALLPAPERS = re.compile(r".*_by_(Aitzol|freespace|Jakkub|Clements).*")
SKIMAGE_PHOTOS = "astronaut.png camera.png chelsea.png coffee.png rocket.jpg brick.png grass.png gravel.png hubble_deep_field.jpg".split()
DRAWING_ZOOM = 4  # shapes are drawn this much larger, then shrunk


def load_photos(root: Path) -> list[np.ndarray]:
    """The photos of the unpacked packages. The few that are not landscapes are listed several times."""
    def read(path: Path) -> np.ndarray:
        return cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2RGB)

    game = root / "usr/share/games/endless-sky/images"
    photos = [read(path) for folder in ("land", "scene") for path in sorted((game / folder).iterdir()) if GAME_PHOTOS.fullmatch(path.name)]
    photos += 4 * [read(root / "usr/lib/python3/dist-packages/skimage/data" / name) for name in SKIMAGE_PHOTOS]
    for path in sorted((root / "usr/share/backgrounds").iterdir()):
        if WALLPAPERS.fullmatch(path.name):
            photo = read(path)
            for width in (600, 800, 1100, 1500, 2100, 3000):
                scale = min(1, width / max(photo.shape))
                photos.append(cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA))
    return [photo for photo in photos if min(photo.shape[:2]) >= SIDE]


def spottiness(crop: np.ndarray) -> float:
    """How much the crop's own spots and lines stand out."""
    green = np.ascontiguousarray(crop[..., 1])
    return float(cv2.absdiff(green, cv2.medianBlur(green, 5)).max())


def paint(scene: np.ndarray, cover: np.ndarray, colour: np.ndarray) -> np.ndarray:
    cover = cv2.resize(cover, scene.shape[:2], interpolation=cv2.INTER_AREA)[..., None].astype(np.float32) / 255
    return scene + cover * (colour - scene)


def ink(rng: Chance, light: bool) -> np.ndarray:
    return rng.floats(0.65, 0.95, 1) + rng.floats(-0.08, 0.08) if light else rng.floats(0.03, 0.25, 1) + rng.floats(-0.03, 0.03)


def sheet(scene: np.ndarray) -> np.ndarray:
    return np.zeros((DRAWING_ZOOM * len(scene),) * 2, np.uint8)


def add_lettering(rng: Chance, scene: np.ndarray) -> np.ndarray:
    cover, height = sheet(scene), DRAWING_ZOOM * rng.log_uniform(5, 26)
    font, weight = int(rng.choice([0, 2, 3, 4, 6])), max(2, int(height * rng.uniform(0.07, 0.2)))
    x, y = rng.uniform(-0.3, 0.4) * len(cover), rng.uniform(0.2, 0.8) * len(cover)
    for line in range(rng.integers(1, 4)):
        words = "".join(rng.choice(list(2 * string.ascii_letters + string.digits + "ii..,:'-      "), rng.integers(3, 20)))
        cv2.putText(cover, words, (int(x), int(y + 1.6 * height * line)), font, height / 22, 255, weight)
    turn = cv2.getRotationMatrix2D((len(cover) / 2, len(cover) / 2), rng.normal(0, 10), 1)
    return paint(scene, cv2.warpAffine(cover, turn, cover.shape), ink(rng, light=scene.mean() < rng.uniform(0.35, 0.65)))


def add_wires(rng: Chance, scene: np.ndarray) -> np.ndarray:
    cover, along = sheet(scene), np.linspace(-1, 1, 24)
    angle, sag, weight = rng.uniform(0, np.pi), rng.normal(0, 0.04), int(rng.integers(2, 9))
    for _ in range(rng.integers(1, 6)):
        wire = (along + 1j * (sag * along**2 + rng.uniform(-0.4, 0.4))) * np.exp(1j * (angle + rng.normal(0, 0.04))) + 0.5 + 0.5j
        cv2.polylines(cover, [(np.stack([wire.real, wire.imag], 1) * len(cover)).astype(np.int32)], False, 255, weight)
    return paint(scene, cover, ink(rng, light=rng.happens(0.25)))


def add_stars(rng: Chance, scene: np.ndarray) -> np.ndarray:
    """A night sky: round points of light, the faint ones far more common than the bright."""
    count, sigma = int(len(scene) ** 2 * rng.log_uniform(0.002, 0.02)) + 4, rng.uniform(0.5, 1.1)
    points = np.zeros_like(scene)
    rows, columns = rng.integers(0, len(scene), (2, count))
    points[rows, columns] = 0.07 * (1 + rng.pareto(1.1, (count, 1))).clip(0, 40) * rng.uniform(0.8, 1.2, (count, 3))
    return blur(scene, 4) * rng.uniform(0, 0.2) + rng.floats(0, 0.1) + blur(points, sigma) * (6 * sigma**2)


def add_eye(rng: Chance, scene: np.ndarray) -> np.ndarray:
    """A white, an iris, a pupil and its catchlight."""
    size = DRAWING_ZOOM * len(scene)
    centre, radius = rng.uniform(0.25, 0.75, 2) * size, min(size / 5, DRAWING_ZOOM * rng.log_uniform(2.5, 14))
    glint = rng.uniform(0.13, 0.3)
    parts = [
        (centre, (2.2, 1.0), rng.floats(0.3, 0.8, 1) * np.array([1, 0.9, 0.85], "f4")),
        (centre, (1.0, 1.0), rng.floats(0.05, 0.25, 1) + rng.floats(0, 0.12)),
        (centre, (0.5, 0.5), rng.floats(0, 0.08, 1)),
        (centre + rng.uniform(-0.45, 0.45, 2) * radius, (glint, glint * rng.uniform(0.7, 1.3)), rng.floats(0.7, 1.1, 1)),
    ]
    for (x, y), (across, down), colour in parts[rng.integers(2):]:
        cover = cv2.ellipse(sheet(scene), (int(x), int(y)), (int(across * radius) + 1, int(down * radius) + 1), 0, 0, 360, 255, -1)
        scene = paint(scene, cover, colour)
    return scene


def grade(rng: Chance, scene: np.ndarray) -> np.ndarray:
    """Changes exposure, contrast and colour as films, prints and scanners do."""
    scene = (scene.clip(0, 1) ** rng.log_uniform(0.7, 1.8) * rng.log_uniform(0.75, 1.35) * rng.floats(0.93, 1.07)).clip(0, 1)
    grey = cv2.cvtColor(scene, cv2.COLOR_RGB2GRAY)[..., None]
    if rng.happens(0.3):
        scene = grey.repeat(3, 2)
    elif rng.happens(0.12):
        toning = rng.uniform(0.2, 1)
        scene = grey ** np.array([1 - 0.15 * toning, 1 + 0.1 * toning, 1 + toning], "f4")
        scene *= np.array([0.95, 0.9, 0.9 - 0.2 * toning], "f4")
    else:
        scene = grey + (scene - grey) * rng.uniform(0.5, 1.3)
    return scene * rng.uniform(0.6, 0.9) + rng.uniform(0, 0.12) if rng.happens(0.2) else scene


def make_scene(rng: Chance, photos: list[np.ndarray]) -> np.ndarray:
    zoom = 1 if rng.happens(0.17) else rng.log_uniform(1.3, 3.5)
    side = round(SIDE / zoom)

    def crop() -> np.ndarray:
        photo = photos[rng.integers(len(photos))]
        y, x = rng.integers(0, np.subtract(photo.shape[:2], side - 1))
        return photo[y:y + side, x:x + side]

    # Crops with spots of their own teach the most.
    scene = max((crop() for _ in range(rng.choice([1, 1, 3, 8]))), key=spottiness)
    scene = np.ascontiguousarray(np.rot90(scene[:, ::rng.choice([1, -1])], rng.integers(4)), np.float32) / 255
    for add, probability in ((add_stars, 0.02), (add_lettering, 0.08), (add_wires, 0.04), (add_eye, 0.05)):
        if rng.happens(probability):
            scene = add(rng, scene)
    scene = cv2.resize(grade(rng, scene), (SIDE, SIDE), interpolation=int(rng.choice([cv2.INTER_CUBIC, cv2.INTER_LANCZOS4])))
    return blur(scene, rng.log_uniform(0.5, 3)) if rng.happens(0.15) else scene
