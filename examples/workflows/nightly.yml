# Copy to .github/workflows/ in a project that has tcheck as a dependency, and a plan with `seed: daily`.
name: tcheck nightly
on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:
    inputs:
      accept:
        description: Accept the changes, which were made on purpose
        type: boolean
        default: false
permissions:
  contents: read
# Two runs at once would each save a history without the other's results.
concurrency: tcheck-nightly
jobs:
  tcheck:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 24, cache: npm }
      - run: npm ci
      # A cache cannot be changed, so each night restores the newest history and saves its own.
      - uses: actions/cache/restore@v6
        with:
          path: out/history
          key: tcheck-history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: tcheck-history-
      - run: npx --no tcheck run nightly.yaml --history out/history --out out/nightly ${{ inputs.accept && '--accept' || '' }}
        # GitHub ends a job after six hours, and the steps below need a few minutes of those.
        timeout-minutes: 345
      - if: always()
        uses: actions/cache/save@v6
        with:
          path: out/history
          key: tcheck-history-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always()
        run: cat out/nightly/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v7
        with: { name: tcheck-nightly, path: out/nightly }
