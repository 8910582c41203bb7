# One project per student.
# Keep this file in a project that students cannot write to, and name it under Settings > CI/CD >
# General pipelines > CI/CD configuration file. Or copy it to .gitlab-ci.yml.
#
# Set these as CI/CD variables of the project or group:
#   PARSEGRADE_GIT     the address of parsegrade's source repository
#   PARSEGRADE_REV     the tag or commit to build
#   PARSEGRADE_COURSE  the address of a repository with exercises/ that students cannot write to
#                      (masked, if the address holds a token)
variables:
  EXERCISE: hw1 # exercises/hw1.toml
  ANSWERS: . # the file or folder to mark

check:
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
      cd "$CI_PROJECT_DIR"
      rm -rf .junit.xml
      exercise="$scratch/course/exercises/$EXERCISE.toml"
      "$parsegrade" check --format junit "$exercise" "$ANSWERS" > .junit.xml || test $? = 1
      "$parsegrade" check "$exercise" "$ANSWERS"
  artifacts:
    when: always
    reports:
      junit: .junit.xml
