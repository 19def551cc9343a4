"""Where a run becomes too large to show whole."""

from gmorph.repository.results import Results

# BioModels' curated set fits. Beyond it, the report has a folder and the pictures are summaries.
MOST_MODELS_SHOWN_WHOLE = 1200


def is_large(results: Results) -> bool:
    return len(results.models) > MOST_MODELS_SHOWN_WHOLE
