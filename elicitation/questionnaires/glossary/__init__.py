"""The catalogues that shape answers, and a project's own translations of them."""
