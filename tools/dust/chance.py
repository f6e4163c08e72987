"""The random choices that scenes and damage share."""

import cv2
import numpy as np

SIDE = 128  # of a training crop, in pixels


class Chance(np.random.Generator):
    def happens(self, probability: float) -> bool:
        return bool(self.random() < probability)

    def log_uniform(self, low: float, high: float) -> float:
        return float(np.exp(self.uniform(np.log(low), np.log(high))))

    def floats(self, low: float, high: float, count: int = 3) -> np.ndarray:
        return self.uniform(low, high, count).astype(np.float32)

    def noise(self, sigma: float, channels: int = 1) -> np.ndarray:
        """A crop of blurred Gaussian noise of unit variance. Coarse noise is made small and enlarged."""
        step = max(1, int(sigma))
        side = SIDE // step + 1
        field = blur(self.standard_normal((side, side, channels), np.float32), sigma / step)
        field = cv2.resize(field, None, fx=step, fy=step)[:SIDE, :SIDE]
        return (field / field.std()).reshape(SIDE, SIDE, channels)


def blur(picture: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(picture, (0, 0), sigma)
