# Fills the hole with the least total variation. For small holes that cross sharp edges.
version: 1
stages:
  - use: tv

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
