# Fills the hole smoothly. For dust, blemishes and clear sky.
version: 1
stages:
  - use: harmonic
