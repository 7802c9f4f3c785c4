from elicitation.methods.risk.models.actions import Action, Owner, Review
from elicitation.methods.risk.models.failures import Failure, Options
from elicitation.methods.risk.models.proposals import Placement

__all__ = ["Action", "Failure", "Options", "Owner", "Placement", "Review"]
