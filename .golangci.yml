version: "2"
run:
  tests: true
  timeout: 20m
linters:
  default: standard
  enable:
    - errorlint
    - lll
    - nolintlint
    - unconvert
  settings:
    lll:
      line-length: 120
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - path: _test\.go # a table of cases reads best with one case on a line
        linters: [lll]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
