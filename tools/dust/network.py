"""A U-Net (Ronneberger, Fischer, Brox 2015) as a list of layers, and the file from which Network.cs runs any such list."""

from pathlib import Path
from typing import BinaryIO

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from chance import blur

WIDTHS = (32, 32, 64, 96)  # channels at a half, a quarter, an eighth and a sixteenth of the size
CONTEXT_LAYERS = 3  # at the coarsest level, where each lets a pixel see 16 further
DETAIL_SIGMA, DETAIL_KNEE = 2.0, 0.01
FORMAT_VERSION, CONVOLUTION, SUM = 2, 0, 1
CHANNEL_MULTIPLE = 16
KERNEL_SIZE = 0.1  # the root mean square to which a loaded kernel is scaled, so that one learning rate suits all


def features(levels: np.ndarray) -> np.ndarray:
    """The colours, and their fine detail with faint contrast raised."""
    scan = levels.astype(np.float32) / 255
    detail = scan - blur(scan, DETAIL_SIGMA)
    return np.concatenate([scan - 0.5, 2 * detail / np.sqrt(np.abs(detail) + DETAIL_KNEE)], axis=2)


def integers(*values: int) -> bytes:
    return np.array(values, "<i4").tobytes()


class Convolution(nn.Module):
    """All but the last are normalised by batch, which is folded in on saving, and rectified."""

    def __init__(self, source: int, inputs: int, outputs: int, side: int, stride: int, is_last: bool) -> None:
        super().__init__()
        self.source, self.is_last = source, is_last
        self.kernel = nn.Conv2d(inputs, outputs, side, stride, padding=(side - 1) // 2, bias=is_last)
        self.norm = None if is_last else nn.BatchNorm2d(outputs, momentum=0.02)

    def forward(self, maps: list[Tensor]) -> Tensor:
        if self.norm is not None and self.training:
            return self.norm(self.kernel(maps[self.source])).relu_()
        result = functional.conv2d(maps[self.source], *self.folded(), self.kernel.stride, self.kernel.padding)
        return result if self.is_last else result.relu_()

    def folded(self) -> tuple[Tensor, Tensor]:
        """The weights and biases that do the normalising too."""
        if self.norm is None:
            return self.kernel.weight, self.kernel.bias
        gain = self.norm.weight / torch.sqrt(self.norm.running_var + self.norm.eps)
        return self.kernel.weight * gain[:, None, None, None], self.norm.bias - gain * self.norm.running_mean

    def describe(self) -> bytes:
        """Seven counts, the biases, then the weights by row, column, input and output."""
        weight, bias = self.folded()
        outputs, inputs, side, _ = weight.shape
        padding = -outputs % CHANNEL_MULTIPLE
        halves = [functional.pad(values, (0, padding)).detach().numpy().astype("<f2") for values in (bias, weight.permute(2, 3, 1, 0))]
        counts = integers(CONVOLUTION, self.source, inputs, outputs + padding, side, self.kernel.stride[0], not self.is_last)
        return counts + b"".join(values.tobytes() for values in halves)

    def read(self, file: BinaryIO) -> None:
        _, _, inputs, padded, side, _, _ = np.frombuffer(file.read(7 * 4), "<i4")
        halves = np.frombuffer(file.read(2 * padded * (1 + side * side * inputs)), "<f2")
        rows = torch.from_numpy(halves.astype(np.float32)).reshape(-1, padded)[:, :self.kernel.out_channels]
        self.unfold(rows[1:].reshape(side, side, inputs, -1).permute(3, 2, 0, 1), rows[0])

    def unfold(self, weight: Tensor, bias: Tensor) -> None:
        if self.norm is not None:
            self.norm.reset_parameters()
            self.norm.running_var.copy_(KERNEL_SIZE**2 / (weight.square().mean((1, 2, 3)) + 1e-8))
            weight = weight * torch.sqrt(self.norm.running_var + self.norm.eps)[:, None, None, None]
        self.kernel.weight.copy_(weight)
        (self.norm or self.kernel).bias.copy_(bias)


class Sum(nn.Module):
    """Adds two maps. The second is enlarged to the size of the first."""

    def __init__(self, source: int, other: int) -> None:
        super().__init__()
        self.source, self.other = source, other

    def forward(self, maps: list[Tensor]) -> Tensor:
        first, second = maps[self.source], maps[self.other]
        return first + (second if second.shape == first.shape else functional.interpolate(second, scale_factor=2))

    def describe(self) -> bytes:
        return integers(SUM, self.source, self.other)

    def read(self, file: BinaryIO) -> None:
        file.read(len(self.describe()))


class UNet(nn.Module):
    """Gives the log odds of light and of dark damage at each pixel. Map 0 is the input, and each layer makes the next."""

    def __init__(self) -> None:
        super().__init__()
        self.layers, self.channels = nn.ModuleList(), [6]
        top = self.convolve(0, WIDTHS[0], side=4, stride=2)
        skips = []
        for width in WIDTHS[1:]:
            skips.append(top)
            top = self.convolve(top, width, stride=2)
            for _ in range(CONTEXT_LAYERS if width == WIDTHS[-1] else 1):
                top = self.add(top, self.convolve(top, width))
        for skip in skips[::-1]:
            top = self.add(skip, self.convolve(top, self.channels[skip], side=1))
            top = self.convolve(top, CHANNEL_MULTIPLE if skip == skips[0] else self.channels[skip])
        self.convolve(top, 8, side=1, is_last=True)  # two answers for each of 2×2 pixels
        nn.init.constant_(self.layers[-1].kernel.bias, -4)

    def convolve(self, source: int, outputs: int, side: int = 3, stride: int = 1, is_last: bool = False) -> int:
        self.layers.append(Convolution(source, self.channels[source], outputs, side, stride, is_last))
        self.channels.append(outputs)
        return len(self.layers)

    def add(self, source: int, other: int) -> int:
        self.layers.append(Sum(source, other))
        self.channels.append(self.channels[source])
        return len(self.layers)

    def forward(self, inputs: Tensor) -> Tensor:
        """The answers for each 2×2 pixels, as channels."""
        maps = [inputs]
        for layer in self.layers:
            maps.append(layer(maps))
        return maps[-1]

    @torch.no_grad()
    def load(self, path: Path) -> None:
        with path.open("rb") as file:
            if file.read(2 * 4) != integers(FORMAT_VERSION, len(self.layers)):
                raise ValueError(f"{path} holds another network.")
            for layer in self.layers:
                layer.read(file)

    @torch.no_grad()
    def blend(self, other: "UNet", share: float) -> None:
        """Moves the folded weights towards those of a network with the same past."""
        for ours, theirs in zip(self.layers, other.layers):
            if isinstance(ours, Convolution):
                ours.unfold(*(torch.lerp(a, b, share) for a, b in zip(ours.folded(), theirs.folded())))

    def save(self, path: Path) -> None:
        path.write_bytes(integers(FORMAT_VERSION, len(self.layers)) + b"".join(layer.describe() for layer in self.layers))
