"""Trains the network of find-damage on made-up scans, on one thread. The script `train` fetches what it needs and runs this."""

import argparse
import time
from collections import deque
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import sources
from chance import SIDE, Chance
from network import UNet, features
from scans import make_scan
from scenes import make_scene

WEIGHT_DECAY, MOMENTUM = 0.03, 0.9
WARM_UP_STEPS, KEPT_BACK_BATCHES = 50, 40
LEAST_POOL, POOL = 600, 3000

# Many small crops teach faster at first. The last steps see whole scans, for their context, and normalise as the program will.
SMALL_BATCH, SMALL_SIDE, BATCH = 12, 128, 6
FORGIVENESS = 0.3  # the q of generalised cross entropy (Zhang, Sabuncu 2018), for damage only: some of it cannot be seen
PROOF_HEIGHT, PROOF_WIDTH = 64, 160

# A processor without instructions for bfloat16 is many times slower at it than at float32.
PRECISION = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32

Example = tuple[Tensor, Tensor]


@dataclass
class Lesson:
    steps: int
    check_steps: int  # between looks at the sources that are kept back
    rate: float
    fading_share: float  # of the steps, over which the rate falls to nothing
    small_share: float  # of the steps, which see small crops
    is_hard: bool  # whether the scans have the cases that the first lesson leaves wrong: swarms, crumbs, folds, ropes and headlines
    seed: int


FIRST = Lesson(steps=27000, check_steps=1350, rate=0.003, fading_share=5 / 6, small_share=0.7, is_hard=False, seed=0)
SECOND = Lesson(steps=11000, check_steps=1000, rate=0.001, fading_share=0.6, small_share=0, is_hard=True, seed=1)
FIRST_SHARE = 0.5  # of the final weights: alone, the second lesson takes a straight scratch for a rope


def make_example(rng: Chance, material: sources.Sources, lesson: Lesson) -> Example:
    """Six planes of input; and two of labels with two of weights."""
    scan, labels, weights = make_scan(rng, make_scene(rng, material, lesson.is_hard), lesson.is_hard)
    return torch.from_numpy(features(scan)).bfloat16(), torch.from_numpy(np.concatenate([labels, weights])).bfloat16()


def collate(examples: list[Example]) -> Example:
    inputs, answers = (torch.stack(part) for part in zip(*examples))
    return inputs.permute(0, 3, 1, 2).to(PRECISION), answers


def view(rng: Chance, example: Example, side: int) -> Example:
    """Making a scan costs more than learning from it, so each stays in a pool for a while, and is seen cropped, mirrored and turned."""
    (inputs, answers), (y, x) = example, rng.integers(0, SIDE - side + 1, 2)
    axes = [axis for axis in (0, 1) if rng.happens(0.5)]
    inputs, answers = inputs[y:y + side, x:x + side].flip(axes), answers[:, y:y + side, x:x + side].flip([axis + 1 for axis in axes])
    return (inputs.transpose(0, 1).contiguous(), answers.transpose(1, 2).contiguous()) if rng.happens(0.5) else (inputs, answers)


def loss_of(network: UNet, batch: Example) -> Tensor:
    inputs, answers = batch
    with torch.autocast("cpu", torch.bfloat16, enabled=PRECISION == torch.bfloat16):
        log_odds = functional.pixel_shuffle(network(inputs).contiguous(), 2).float()
    labels, weights = answers.float().split(2, dim=1)
    log_chance = functional.logsigmoid(log_odds)
    missed, mistaken = (1 - torch.exp(FORGIVENESS * log_chance)) / FORGIVENESS, log_odds - log_chance
    return (weights * torch.lerp(mistaken, missed, labels)).mean()


def orthogonalise(matrix: Tensor) -> Tensor:
    """Brings every singular value near 1 by a Newton-Schulz iteration."""
    x = (matrix / (matrix.norm() + 1e-12)).to(PRECISION)
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    return x


@torch.no_grad()
def muon_step(kernels: list[Tensor], velocities: list[Tensor], rate: float) -> None:
    """Muon (Jordan et al. 2024): momentum, orthogonalised, and scaled to the size of a step of Adam."""
    for kernel, velocity in zip(kernels, velocities):
        velocity.mul_(MOMENTUM).add_(kernel.grad)
        push = (kernel.grad + MOMENTUM * velocity).permute(0, 2, 3, 1)
        step = orthogonalise(push.reshape(len(kernel), -1))
        kernel.mul_(1 - rate * WEIGHT_DECAY).sub_(step.reshape(push.shape).permute(0, 3, 1, 2), alpha=rate * 0.2 * max(step.shape) ** 0.5)


def save_proof(network: UNet, scan: np.ndarray, folder: Path) -> None:
    """An input and PyTorch's output, light then dark, which the tests hold our engine to."""
    log_odds = functional.pixel_shuffle(network(torch.from_numpy(features(scan)).permute(2, 0, 1)[None]), 2)
    cv2.imwrite(str(folder / "input.png"), scan[..., ::-1])
    (folder / "output.f16").write_bytes(log_odds.contiguous().numpy().astype("<f2").tobytes())


def teach(network: UNet, lesson: Lesson, packages: Path, file: Path) -> np.ndarray:
    """Saves the network whenever it does better than before on the sources that are kept back. Returns a scan for the proof."""
    rng, (learned, kept) = Chance(np.random.PCG64(lesson.seed)), sources.load(packages)
    kept_back = [collate([make_example(rng, kept, lesson) for _ in range(BATCH)]) for _ in range(KEPT_BACK_BATCHES)]
    scans = [make_scan(rng, make_scene(rng, kept, lesson.is_hard), lesson.is_hard) for _ in range(BATCH)]
    proof = max(scans, key=lambda scan: scan[1][:, :PROOF_HEIGHT, :PROOF_WIDTH].sum())[0][:PROOF_HEIGHT, :PROOF_WIDTH]
    kernels = [value for value in network.parameters() if value.ndim == 4][:-1]
    velocities = [torch.zeros_like(kernel) for kernel in kernels]
    adam = torch.optim.Adam([value for value in network.parameters() if all(value is not kernel for kernel in kernels)], fused=True)

    losses, best = [], np.inf
    pool = deque((make_example(rng, learned, lesson) for _ in range(LEAST_POOL)), maxlen=POOL)
    for step in range(1, lesson.steps + 1):
        pool.append(make_example(rng, learned, lesson))
        is_small = step <= lesson.small_share * lesson.steps
        count, side = (SMALL_BATCH, SMALL_SIDE) if is_small else (BATCH, SIDE)
        loss = loss_of(network.train(is_small), collate([view(rng, rng.pick(pool), side) for _ in range(count)]))
        network.zero_grad(set_to_none=True)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.25, foreach=True)
        rate = lesson.rate * min(step / WARM_UP_STEPS, 1, (1 - step / lesson.steps) / lesson.fading_share)
        adam.param_groups[0]["lr"] = rate
        adam.step()
        muon_step(kernels, velocities, rate)
        losses.append(loss.item())
        if step % lesson.check_steps == 0 or step == lesson.steps:
            with torch.no_grad():
                score = np.mean([loss_of(network.eval(), batch).item() for batch in kept_back])
                if score < best:
                    best = score
                    network.save(file)
            print(f"step {step}: loss {np.mean(losses):.5f}, kept back {score:.5f}, after {time.process_time():.0f} s", flush=True)
            losses.clear()
    return proof


@torch.no_grad()
def finish(first: UNet, proof: np.ndarray, file: Path, proof_folder: Path) -> None:
    network = UNet().eval()
    network.load(file)
    network.blend(first, FIRST_SHARE)
    network.save(file)
    network.load(file)
    save_proof(network, proof, proof_folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, help="the folder into which the packages were unpacked")
    parser.add_argument("network", type=Path, help="the file to write")
    parser.add_argument("proof", type=Path, help="the folder for an input and its output")
    parser.add_argument("--steps", type=int, help="how long each lesson is, in place of its own length")
    parser.add_argument("--resume", action="store_true", help="give only the second lesson, to the network that is in the file")
    args = parser.parse_args()

    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network = UNet().to(memory_format=torch.channels_last)
    if not args.resume:
        teach(network, replace(FIRST, steps=args.steps or FIRST.steps), args.packages, args.network)
    first = UNet()
    first.load(args.network)
    network.load(args.network)
    proof = teach(network, replace(SECOND, steps=args.steps or SECOND.steps), args.packages, args.network)
    finish(first, proof, args.network, args.proof)


if __name__ == "__main__":
    main()
