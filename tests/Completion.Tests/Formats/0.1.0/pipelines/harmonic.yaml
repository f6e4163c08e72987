# Fills the hole smoothly. For dust, blemishes and clear sky.
version: 1
stages:
  - use: harmonic

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
