# Add to .gitlab-ci.yml. Findings show in a merge request's Code Quality report.
# Set the CI variable HAPROXYCTL_PACKAGE to where your copy of haproxyctl is: a tarball or a git URL.
haproxy-config:
  image: node:22
  script:
    - npm install -g "$HAPROXYCTL_PACKAGE"
    - haproxyctl lint haproxy.cfg --target 3.2 --max-warnings 0 --output gitlab > code-quality.json
    - haproxyctl config fmt --check haproxy.cfg
    # The requests and where they must go; see examples/routing.
    - haproxyctl config test haproxy.cfg cases.yaml
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
