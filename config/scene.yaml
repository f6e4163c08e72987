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
