# Fills the hole with the least total variation. For small holes that cross sharp edges.
version: 1
stages:
  - use: tv
