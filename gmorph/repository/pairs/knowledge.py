"""All that is known of a run's classes: screened, searched and inferred."""

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.repository.pairs.inference import infer
from gmorph.repository.pairs.statuses import NO, YES
from gmorph.repository.results import Results
from gmorph.repository.store.answers import method_code


class Knowledge:
    """Matrices over classes. `method` indexes `method_names`, the values of `decided_by`."""

    def __init__(self, results: Results) -> None:
        self.stored = results.stored_answers
        self.method_names = list(self.stored.method_names)
        self.method = self.stored.method.copy()
        self.status = self.stored.status.copy()
        names = [members[0] for members in results.classes]

        with np.load(results.file("screen")) as screen:
            reasons, reason_names = screen["reasons"], screen["names"].tolist()
        for source, target in np.argwhere((reasons > 0) & (self.status == YES))[:1]:
            raise SoundnessError(
                f"{names[source]} has a stored mapping to {names[target]}, which "
                f"{reason_names[reasons[source, target]]} rules out. This is a bug in gmorph"
            )
        for reason in np.unique(reasons[reasons > 0]):
            self._settle(np.where(reasons == reason, NO, self.status), reason_names[reason])

        self._settle(np.where(np.eye(len(names)), YES, self.status), "isomorphism")
        if results.transitive:
            self._settle(infer(self.status, names), "transitivity")

    def _settle(self, status: np.ndarray, method: str) -> None:
        self.method[status != self.status] = method_code(self.method_names, method)
        self.status = status.astype(np.uint8)
