#!/usr/bin/python3
"""Times a build of Completion in fresh processes, beside its peers, and shows how each kernel grows.

Prints Markdown tables. Every figure is the median of its runs, and nothing else should be running.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

HERE = Path(__file__).resolve().parent
Words = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    stage_seconds: float
    megabytes: float


def measure_once(command: Words) -> Cost:
    """GNU time starts the command, since a child of this process would inherit its peak memory."""
    start = time.perf_counter()
    run = subprocess.run(["/usr/bin/time", "--format=%M", *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if run.returncode:
        sys.exit(run.stderr)
    stages = json.loads(run.stdout)["stages"] if "--json" in command else []
    return Cost(seconds, sum(stage["seconds"] for stage in stages), int(run.stderr.split()[-1]) / 1024)


def measure(command: Words, runs: int = 5) -> Cost:
    costs = [measure_once(command) for _ in range(runs)]
    return Cost(*(statistics.median(column) for column in zip(*(vars(cost).values() for cost in costs))))


def save(name: str, pixels: np.ndarray) -> str:
    cv2.imwrite(name, pixels)
    return name


def ellipse(width: int, height: int, axes: tuple[float, float]) -> np.ndarray:
    centre, radii = (width // 2, height // 2), (round(axes[0] / 2), round(axes[1] / 2))
    return cv2.ellipse(np.zeros((height, width), np.uint8), centre, radii, 0, 0, 360, 255, -1)


def run_of(program: Path, preset: str, image: str | Path, *more: str | Path, output: str = "out.png") -> Words:
    return [program, "run", preset, "--image", image, *more, "--output", output, "--json", "--quiet"]


def hundred_steps(stage: str) -> list[str]:
    return ["--set", f"{stage}.iterations=100", "--set", f"{stage}.tolerance=0"]


def compare_with_peers(args: argparse.Namespace) -> None:
    lines = subprocess.check_output([HERE / "kernels.py", args.target, args.source, "."], text=True).splitlines()
    peers = {name: float(seconds) for name, seconds in map(str.split, lines)}
    height, width = cv2.imread(str(args.target)).shape[:2]
    speck = save("speck.png", ellipse(width, height, (100, 100)))
    sample, sample_mask = HERE.parents[1] / "samples/skyline.jpg", HERE.parents[1] / "samples/skyline-mask.png"
    photo = save("photo.jpg", cv2.resize(cv2.imread(str(args.source)), (800, 600), interpolation=cv2.INTER_AREA))
    scene = run_of(args.program, "scene", photo, "--mask", save("gap.png", ellipse(800, 600, (400, 300))), "--database", args.scenes)
    measure_once(scene)  # indexes the folder

    clone = run_of(args.program, "clone", "target.png", "--input", "source=source.png", "--input", "source-mask=hole.png")
    rows = [
        ("`clone`, stages", measure(clone).stage_seconds, peers["seamless-clone"]),
        ("`harmonic`, stages", measure(run_of(args.program, "harmonic", "target.png", "--mask", "hole.png")).stage_seconds,
         peers["direct-solve"]),
        ("`segment`, stages", measure(run_of(args.program, "segment", "grey.png", *hundred_steps("chan-vese"))).stage_seconds,
         peers["chan-vese-100-steps"]),
        ("`harmonic` on a camera JPEG", measure(run_of(args.program, "harmonic", args.target, "--mask", speck, output="o.jpg")).seconds,
         measure([HERE / "peer.py", "telea", args.target, speck, "o.jpg"]).seconds),
        ("`scene`, 800×600", measure(scene).seconds, math.nan),
        ("`harmonic` on a sample", measure(run_of(args.program, "harmonic", sample, "--mask", sample_mask)).seconds, math.nan),
        ("`--help`", measure([args.program, "--help"]).seconds, math.nan),
    ]
    print("| Work | Ours, s | Peer, s | Ratio |\n| --- | --- | --- | --- |")
    for name, ours, peer in rows:
        print(f"| {name} | {ours:.3f} |" + (" | |" if math.isnan(peer) else f" {peer:.2f} | {peer / ours:.1f} |"), flush=True)


def problem(args: argparse.Namespace, preset: str, pixels: float) -> Words:
    """The preset on the target photo shrunk to this many pixels, with a hole in proportion."""
    width, height = round(math.sqrt(pixels * 1.5)), round(math.sqrt(pixels / 1.5))
    photo, other = (cv2.resize(cv2.imread(str(p)), (width, height), interpolation=cv2.INTER_AREA) for p in (args.target, args.source))
    wide, small = (ellipse(width, height, (share * width, share * height)) for share in (0.9, 0.3))
    lost = (np.random.default_rng(1).random((height, width)) < 0.5).astype(np.uint8) * 255
    mask = save("mask.png", {"harmonic": wide, "clone": wide, "tv": lost, "tgv": lost, "restore": lost}.get(preset, small))
    more = {
        "clone": ["--input", "source=" + save("other.png", other), "--input", "source-mask=" + mask],
        "segment": hundred_steps("chan-vese"),
        "scene": ["--mask", mask, "--database", args.scenes],
        "tv": ["--mask", mask, *hundred_steps("tv")],
        "tgv": ["--mask", mask, *hundred_steps("tgv")],
    }.get(preset, ["--mask", mask])
    return run_of(args.program, preset, save("photo.png", photo), *more)


def show_growth(args: argparse.Namespace) -> None:
    print("\n| Preset | Pixels | Stages, s | On one core | Peak, MB | Ten times the pixels, s | Peak, MB |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    usual = {"harmonic": 1, "clone": 1, "segment": 1, "biharmonic": 0.4, "tv": 0.4, "tgv": 0.4, "restore": 0.4, "remove": 0.4, "scene": 0.4}
    for preset, megapixels in usual.items():
        command = problem(args, preset, megapixels * 1e6)
        both, one = measure(command, 3), measure([*command, "--threads", "1"], 3)
        large = measure(problem(args, preset, megapixels * 1e7), 1)
        print(f"| `{preset}` | {megapixels} M | {both.stage_seconds:.2f} | {one.stage_seconds:.2f} | {both.megabytes:.0f} "
              f"| {large.stage_seconds:.2f} | {large.megabytes:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, meaning in {
        "program": "the published executable",
        "target": "a camera JPEG of 12 megapixels",
        "source": "another camera photo",
        "scenes": "a folder of at least 200 photos",
    }.items():
        parser.add_argument(name, type=lambda text: Path(text).resolve(), help=meaning)
    parser.add_argument("--only", choices=["peers", "growth"], help="print just one of the tables")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if args.only != "growth":
            compare_with_peers(args)
        if args.only != "peers":
            show_growth(args)


if __name__ == "__main__":
    main()
