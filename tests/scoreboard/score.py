#!/usr/bin/python3
"""Runs a fill command on every case of a suite and scores it against the true photos.

The command gets the photo with the hole painted over, so the truth cannot leak into the result.
"""

import argparse
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np

from metrics import perceptual, psnr

COLUMNS = ("psnr", "structure", "texture", "distance", "seconds")


def read_truth(photos: Path, mask: Path) -> np.ndarray:
    name = mask.stem.split("+")[0]
    path = next(photos.glob(name + ".*"), None)
    truth = None if path is None else cv2.imread(str(path))
    if truth is None:
        sys.exit(f"{photos} has no photo named {name}; docs/benchmarks.md says where the photos come from")
    return truth


def fill(command: str, damaged: np.ndarray, mask: Path, output: Path) -> tuple[np.ndarray, float]:
    image = output.with_suffix(".in.png")
    cv2.imwrite(str(image), damaged)
    output.unlink(missing_ok=True)
    words = [w.replace("{image}", str(image)).replace("{mask}", str(mask)).replace("{output}", str(output))
             .replace("{name}", mask.stem) for w in shlex.split(command)]
    start = time.perf_counter()
    run = subprocess.run(words, capture_output=True, text=True, errors="replace")
    seconds = time.perf_counter() - start
    image.unlink()
    filled = cv2.imread(str(output)) if output.exists() else None
    if run.returncode or filled is None or filled.shape != damaged.shape:
        sys.exit(f"{run.stderr[-600:]}\n{mask.stem}: exit code {run.returncode}, or no output of the photo's size")
    return filled, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="the folder of true photos, named as the masks are up to any +")
    parser.add_argument("suite", type=Path, help="a folder of masks, such as cases/object")
    parser.add_argument("command", help="uses {image}, {mask}, {output} and the case's {name}")
    parser.add_argument("--keep", type=Path, help="folder for the results and a contact sheet")
    parser.add_argument("--first", type=int, help="only the first N cases")
    args = parser.parse_args()

    masks = sorted(args.suite.resolve().glob("*.png"))[:args.first]
    if not masks:
        sys.exit(f"no masks in {args.suite}")
    rows, tiles = [], []
    print("case", *COLUMNS, sep="\t")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (args.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for mask in masks:
            truth = read_truth(args.photos, mask)
            hole = cv2.imread(str(mask), cv2.IMREAD_GRAYSCALE) > 127
            damaged = np.where(hole[..., None], np.array([255, 0, 255], np.uint8), truth)
            filled, seconds = fill(args.command, damaged, mask, folder / mask.name)
            structure, texture = perceptual(truth, filled, hole)
            rows.append((psnr(truth, filled, hole), structure, texture, (structure + texture) / 2, seconds))
            tiles.append(np.hstack([cv2.resize(p, (384, 256), interpolation=cv2.INTER_AREA) for p in (damaged, filled)]))
            print(mask.stem, *(f"{x:.2f}" for x in rows[-1]), sep="\t", flush=True)
        tiles += [np.zeros_like(tiles[0])] * (len(tiles) % 2)
        cv2.imwrite(str(folder / "sheet.jpg"), np.vstack([np.hstack(tiles[i:i + 2]) for i in range(0, len(tiles), 2)]))
    print("mean", *(f"{x:.2f}" for x in np.mean(rows, axis=0)), sep="\t")


if __name__ == "__main__":
    main()
