"""How sure an answer is, and what readings teach. Both work from the recorded assumptions."""
