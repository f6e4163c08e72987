# Fills the hole with the least generalised variation. For holes that cross both edges and shading.
version: 1
stages:
  - use: tgv

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
