from elicitation.methods.risk.models.actions import Action, Owner
from elicitation.methods.risk.models.failures import Failure, Options
from elicitation.methods.risk.models.proposals import Placement

__all__ = ["Action", "Failure", "Options", "Owner", "Placement"]
