"""Work that costs much: it takes turns by account, or goes to a worker, so that it holds up nobody else."""
