packages:
  - packages/*
  - test
  - bench

# The packages name each other by version, so that `npm pack` can pack each as it is.
linkWorkspacePackages: true

# Every native part ships prebuilt, so no dependency gets to run an install script.
ignoredBuiltDependencies:
  - esbuild
  - koffi
