"""How a call works. A value is read and checked here, and nowhere else."""
