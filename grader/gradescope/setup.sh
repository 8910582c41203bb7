#!/usr/bin/env bash
# Gradescope runs this once, to build the image. A fault shows now, and not to the first student.
set -euo pipefail
source=${AUTOGRADER_ROOT:-/autograder}/source

chmod +x "$source/parsegrade"
if ! "$source/parsegrade" --version; then
    echo "The bundled parsegrade does not run on this image." >&2
    echo "Choose a newer base image, or bundle again with --binary and a build for this one." >&2
    exit 1
fi
"$source/parsegrade" lint "$source/"@EXERCISE@
