"""A body of one material, solved exactly."""
