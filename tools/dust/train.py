"""Trains the network of find-damage on made-up scans, on one thread. The script `train` fetches the photos and runs this."""

import argparse
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from chance import Chance
from damage import make_scan
from scenes import load_photos, make_scene
from unet import UNet, features

BATCH, NEW_PER_BATCH, POOL = 8, 3, 600
LEARNING_RATE, WEIGHT_DECAY, MOMENTUM = 0.006, 0.03, 0.9
WARM_UP_STEPS, REPORT_STEPS = 30, 250


def make_example(rng: Chance, photos: list[np.ndarray]) -> np.ndarray:
    """Six planes of input, two of labels and two of weights."""
    scan, labels, weights = make_scan(rng, make_scene(rng, photos))
    return np.dstack([features(scan), *labels, *weights])


def batches(rng: Chance, photos: list[np.ndarray]) -> Iterator[list[Tensor]]:
    """Making a scan costs as much as learning from it, so each stays in a pool for a while, and is seen mirrored and turned."""
    pool: deque[np.ndarray] = deque(maxlen=POOL)
    while True:
        pool.extend(make_example(rng, photos) for _ in range(NEW_PER_BATCH))
        chosen = [pool[index] for index in rng.integers(len(pool), size=BATCH)]
        turned = [np.rot90(example[::rng.choice([1, -1])], rng.integers(4)) for example in chosen]
        yield torch.from_numpy(np.array(turned)).permute(0, 3, 1, 2).split([6, 2, 2], dim=1)


def orthogonalise(matrix: Tensor) -> Tensor:
    """Brings every singular value near 1 by a Newton-Schulz iteration."""
    x = matrix / (matrix.norm() + 1e-12)
    for _ in range(5):
        gram = x @ x.T
        x = 3.4445 * x + (-4.775 * gram + 2.0315 * gram @ gram) @ x
    return x


@torch.no_grad()
def muon_step(kernels: list[Tensor], velocities: list[Tensor], rate: float) -> None:
    """Muon (Jordan et al. 2024): momentum, orthogonalised, and scaled to the size of a step of Adam."""
    for kernel, velocity in zip(kernels, velocities):
        velocity.mul_(MOMENTUM).add_(kernel.grad)
        step = orthogonalise((kernel.grad + MOMENTUM * velocity).reshape(len(kernel), -1))
        kernel.mul_(1 - rate * WEIGHT_DECAY).sub_(step.reshape(kernel.shape), alpha=rate * 0.2 * max(step.shape) ** 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, help="the folder into which the packages of photos were unpacked")
    parser.add_argument("weights", type=Path, help="the file to write")
    parser.add_argument("--steps", type=int, default=13000)
    args = parser.parse_args()

    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    rng, photos = Chance(np.random.PCG64(0)), load_photos(args.packages)
    network = UNet().to(memory_format=torch.channels_last)
    kernels = [layer.convolution.weight for layer in network.layers]
    velocities = [torch.zeros_like(kernel) for kernel in kernels]
    adam = torch.optim.Adam([value for name, value in network.named_parameters() if "convolution" not in name])

    losses = []
    for step, (inputs, labels, weights) in zip(range(1, args.steps + 1), batches(rng, photos)):
        log_odds = network(inputs.contiguous(memory_format=torch.channels_last))
        loss = functional.binary_cross_entropy_with_logits(log_odds, labels, weights)
        network.zero_grad(set_to_none=True)
        loss.backward()
        rate = LEARNING_RATE * min(step / WARM_UP_STEPS, 1, 1.4 * (1 - step / args.steps))
        adam.param_groups[0]["lr"] = rate
        adam.step()
        muon_step(kernels, velocities, rate)
        losses.append(loss.item())
        if step % REPORT_STEPS == 0 or step == args.steps:
            print(f"step {step}: loss {np.mean(losses[-REPORT_STEPS:]):.5f} after {time.process_time():.0f} s", flush=True)
            network.save(args.weights)


if __name__ == "__main__":
    main()
