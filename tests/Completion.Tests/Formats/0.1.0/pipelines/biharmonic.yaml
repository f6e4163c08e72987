# Fills the hole with the surface that bends least. For specks, hairlines and soft shading.
version: 1
stages:
  - use: biharmonic

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
