# One repository for the class, with submissions/NAME/STUDENT or submissions/STUDENT/NAME.
# Copy this to .github/workflows/parsegrade.yml. Whoever can read the repository sees all marks.
#
# Set these as variables of the repository or organisation:
#   PARSEGRADE_GIT     the address of parsegrade's source repository
#   PARSEGRADE_REV     the tag or commit to build
#   PARSEGRADE_COURSE  the address of a repository with exercises/ that students cannot write to
#                      (as a secret, if the address holds a token)
name: parsegrade

on: [push, workflow_dispatch]

permissions:
  contents: read

env:
  FEEDBACK: hints
  PARSEGRADE_GIT: ${{ vars.PARSEGRADE_GIT }}
  PARSEGRADE_REV: ${{ vars.PARSEGRADE_REV }}

jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - uses: actions/cache/restore@v5
        id: cache
        with:
          path: ${{ runner.temp }}/parsegrade
          key: parsegrade-${{ env.PARSEGRADE_REV }}

      # Outside the checkout, where no student's Cargo or toolchain settings apply.
      - name: Build parsegrade
        run: |
          cd "$RUNNER_TEMP"
          test -x parsegrade/bin/parsegrade || cargo install --locked --root parsegrade \
            --git "${PARSEGRADE_GIT:?set this variable}" --rev "${PARSEGRADE_REV:?set this variable}" grader

      # Saved now, since a job that fails saves nothing at its end.
      - uses: actions/cache/save@v5
        if: steps.cache.outputs.cache-hit != 'true'
        with:
          path: ${{ runner.temp }}/parsegrade
          key: parsegrade-${{ env.PARSEGRADE_REV }}

      - name: Fetch the exercises
        env:
          PARSEGRADE_COURSE: ${{ secrets.PARSEGRADE_COURSE || vars.PARSEGRADE_COURSE }}
        run: |
          git clone --quiet --depth 1 "${PARSEGRADE_COURSE:?set this variable}" "$RUNNER_TEMP/course"

      - name: Grade the class
        run: |
          cd "$RUNNER_TEMP/course"
          rm -rf submissions
          ln -s "$GITHUB_WORKSPACE/submissions" submissions
          "$RUNNER_TEMP/parsegrade/bin/parsegrade" grade --format github --feedback "$FEEDBACK" \
            --out "$RUNNER_TEMP/reports"

      # Not index.html or class.json, which show the key.
      - uses: actions/upload-artifact@v6
        with:
          name: reports
          path: |
            ${{ runner.temp }}/reports/*/grades.csv
            ${{ runner.temp }}/reports/*/students
