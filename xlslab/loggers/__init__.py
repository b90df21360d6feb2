"""Reading a data logger's file. What cannot be read with certainty is refused, never guessed."""
