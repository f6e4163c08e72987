# Fills the hole with the surface that bends least. For specks, hairlines and soft shading.
version: 1
stages:
  - use: biharmonic
