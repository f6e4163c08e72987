# Repairs scratches, overprinted text and lost pixels. For scans and any other thin damage.
version: 1
stages:
  - use: similar-patches
