# Copy to .github/workflows/crosscal.yml in your project's repository, and set the repository variable
# CROSSCAL_SOURCE to what pip should install, such as git+<address of crosscal>@<commit>.
# The store is committed, since caches expire and old releases cannot be fetched again. It holds the Bank's
# files, so mind their terms before making the repository public.
# GitHub stops the schedule of a public repository after 60 days without activity, which can pass between two
# quarterly releases. Turn it on again under Actions, or with: gh workflow enable crosscal.yml
name: crosscal
on:
  schedule:
    - cron: "17 7 * * 1"
  workflow_dispatch:
concurrency: crosscal
permissions:
  contents: write
jobs:
  update:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.15"
      - run: pip install "$SOURCE"
        env:
          SOURCE: ${{ vars.CROSSCAL_SOURCE }}
      - name: Keep finished work, which only saves time
        uses: actions/cache@v6
        with:
          path: |
            work
            .snakemake
            data/store/recent
          key: crosscal-${{ github.run_id }}
          restore-keys: crosscal-
      - name: Update
        run: crosscal update --fail-on-alarm
      - name: Keep the store
        if: always()
        run: |
          test -d data/store || exit 0
          git add --force data/store ':!data/store/recent'
          git diff --cached --quiet && exit 0
          git -c user.name="github-actions[bot]" -c user.email="github-actions[bot]@users.noreply.github.com" \
            commit -m "Keep new vintages"
          git push
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report
          path: reports
