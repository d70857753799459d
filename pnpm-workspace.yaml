packages:
  - packages/*
  - test
  - bench

# Every native part ships prebuilt, so no dependency gets to run an install script.
ignoredBuiltDependencies:
  - esbuild
  - koffi
