# Fills the hole with the least generalised variation. For holes that cross both edges and shading.
version: 1
stages:
  - use: tgv
