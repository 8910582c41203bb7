# One project for the class, with submissions/NAME/STUDENT or submissions/STUDENT/NAME. Whoever can
# read the project sees all marks.
# Keep this file in a project that students cannot write to, and name it under Settings > CI/CD >
# General pipelines > CI/CD configuration file. Or copy it to .gitlab-ci.yml.
#
# Set these as CI/CD variables of the project or group:
#   PARSEGRADE_GIT     the address of parsegrade's source repository
#   PARSEGRADE_REV     the tag or commit to build
#   PARSEGRADE_COURSE  the address of a repository with exercises/ that students cannot write to
#                      (masked, if the address holds a token)
variables:
  FEEDBACK: hints

grade:
  image: rust:1
  timeout: 30 minutes
  cache:
    key: parsegrade-$PARSEGRADE_REV
    paths: [.parsegrade]
    when: always
  script:
    # The program comes from the cache or its source, and never from a commit. It is built outside
    # the checkout, where no student's Cargo or toolchain settings apply.
    - |
      test -z "$(git ls-files .parsegrade)" || { echo "Remove .parsegrade from the repository."; exit 2; }
      parsegrade="$CI_PROJECT_DIR/.parsegrade/bin/parsegrade"
      scratch=$(mktemp -d)
      cd "$scratch"
      test -x "$parsegrade" || cargo install --locked --root "$CI_PROJECT_DIR/.parsegrade" \
        --git "${PARSEGRADE_GIT:?set this variable}" --rev "${PARSEGRADE_REV:?set this variable}" grader
    - |
      git clone --quiet --depth 1 "${PARSEGRADE_COURSE:?set this variable}" "$scratch/course"
    - |
      cd "$scratch/course"
      rm -rf submissions "$CI_PROJECT_DIR/reports"
      ln -s "$CI_PROJECT_DIR/submissions" submissions
      "$parsegrade" grade --format junit --feedback "$FEEDBACK" --out "$CI_PROJECT_DIR/reports"
  artifacts:
    when: always
    # Not index.html or class.json, which show the key.
    paths:
      - reports/*/grades.csv
      - reports/*/students
    reports:
      junit: reports/*/junit.xml
