#!/bin/sh
# Remake the pictures in this folder from the examples. Run it from the root of a clone, with the
# development environment active and chromium on PATH.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

gmorph reduce examples/phosphorylation/cycle.xml examples/phosphorylation/cycle_reduced.xml \
    --draw docs/images/reduction.png
gmorph run examples -o "$work/out"
python -m benchmarks.report "$work/out" --repeats 1 --search mapk_feedback --screenshots "$work"
cp "$work/start.png" docs/images/report.png
cp "$work/differences.png" docs/images/report-differences.png
gmorph diff examples/phosphorylation/dual_distributive.xml examples/phosphorylation/dual_processive.xml \
    --html "$work/diff.html" > /dev/null || test $? = 1
python -m benchmarks.browser "$work/diff.html" docs/images/diff.png
