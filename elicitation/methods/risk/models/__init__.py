from elicitation.methods.risk.models.actions import Action, Owner
from elicitation.methods.risk.models.failures import Failure, Options

__all__ = ["Action", "Failure", "Options", "Owner"]
