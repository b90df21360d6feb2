"""The functions that have no portable form, and why."""

EXEMPT = {
    "C1": "Excel refuses a name that is a cell address; C_1 is the same function",
    "SLABSIM": "it needs SciPy's stiff solvers",
    "SLABWHY": "a LAMBDA's errors carry no reason",
}
