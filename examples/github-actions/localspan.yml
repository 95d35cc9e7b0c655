# Copy this file to .github/workflows/, and change CLIENT, the algorithms and the build step.
name: localspan

on: [push, pull_request]

permissions:
  contents: read

env:
  # The command that starts your client, as a shell would read it.
  CLIENT: node client.js

jobs:
  conform:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        algorithm: [spanner3, spanner5]
    steps:
      - uses: actions/checkout@v6

      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"

      - name: Install localspan
        env:
          LOCALSPAN_URL: ${{ vars.LOCALSPAN_URL }}
        run: python -m pip install "git+${LOCALSPAN_URL:?set this repository variable}"

      # Build your client here.

      - name: Run the gate
        env:
          ALGORITHM: ${{ matrix.algorithm }}
          LEVEL: standard
        run: |
          eval "set -- $CLIENT"
          localspan conform --algorithm "$ALGORITHM" --level "$LEVEL" --reports reports -- "$@"

      - name: Show the summary
        if: ${{ !cancelled() }}
        run: |
          if [ -f reports/summary.md ]; then cat reports/summary.md >> "$GITHUB_STEP_SUMMARY"; fi

      - name: Upload the reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: localspan-${{ matrix.algorithm }}
          path: reports/
