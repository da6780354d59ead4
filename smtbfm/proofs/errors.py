"""Why a refutation can have no proof."""


class NoProof(Exception):
    """The message is for the user."""


class Gap(NoProof):
    """A step does not follow. Unless a restated problem has a proof, smtbfm is at fault."""

    def __str__(self) -> str:
        return f"internal error: {self.args[0]}"
