# Fills the hole from a similar photo in a database. For wide holes in landscapes and streets.
version: 1
stages:
  - use: harmonic                   # a smooth first guess, which stays wherever no scene is found
  - use: find-scenes
  - use: align
  - use: graph-cut
  - use: poisson
  - use: rank                       # pick: 2 takes the runner-up
  - use: mend                       # carries edges and texture across the seam

# Paths are relative to this file. `completion stages NAME` lists a stage's options.
inputs:
  image: photo.jpg
  mask: mask.png
  database: ~/Pictures
output: out/completed.png
work: out/stages              # every stage's pictures, and report.html
