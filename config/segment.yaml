# Finds a figure on its ground, or tightens a rough mask, and outputs a mask.
version: 1
stages:
  - use: chan-vese
result: mask
