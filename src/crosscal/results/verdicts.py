"""Names the verdicts of the scorecard, and says what follows from each."""

ON_ITS_OWN = "rejected on its own"
GIVEN_RIVALS = "rejected given its rivals"
NOT_RUN = "not run"


class Judged:
    """Anything that has a verdict of the scorecard."""

    verdict: str

    @property
    def is_tested(self) -> bool:
        return self.verdict != NOT_RUN

    @property
    def is_rejected(self) -> bool:
        return self.verdict in (ON_ITS_OWN, GIVEN_RIVALS)
