# Save as .github/workflows/haproxy.yml. Findings show on the lines of a pull request.
# Set the repository variable HAPROXYCTL_PACKAGE to where your copy of haproxyctl is: a tarball or a git URL.
name: HAProxy config
on: [push, pull_request]
permissions:
  contents: read
jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm install -g "$HAPROXYCTL_PACKAGE"
        env:
          HAPROXYCTL_PACKAGE: ${{ vars.HAPROXYCTL_PACKAGE }}
      - run: haproxyctl lint haproxy.cfg --target 3.2 --max-warnings 0 --output github
      - run: haproxyctl config fmt --check haproxy.cfg
      # The requests and where they must go; see examples/routing.
      - run: haproxyctl config test haproxy.cfg cases.yaml
