# One repository per student. Copy this to .github/workflows/parsegrade.yml in the template.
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
  EXERCISE: hw1 # exercises/hw1.toml
  ANSWERS: . # the file or folder to mark
  PARSEGRADE_GIT: ${{ vars.PARSEGRADE_GIT }}
  PARSEGRADE_REV: ${{ vars.PARSEGRADE_REV }}

jobs:
  check:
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

      - name: Check the answers
        run: |
          "$RUNNER_TEMP/parsegrade/bin/parsegrade" check --format github \
            "$RUNNER_TEMP/course/exercises/$EXERCISE.toml" "$ANSWERS"
