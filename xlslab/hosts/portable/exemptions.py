"""The functions that have no portable form, and why."""

EXEMPT = {
    "C1": "Excel refuses a name that is a cell address; C_1 is the same function",
    **dict.fromkeys(
        (
            *("SLABSIM", "SLABSOLVE", "SLABFIT"),
            *(
                "WALLT",
                "WALLFLUX",
                "WALLHEAT",
                "WALLTIME",
                "WALLDEPTH",
                "WALLCYCLE",
                "WALLDOSE",
                "LOGDOSE",
            ),
        ),
        "it needs Python's solvers",
    ),
    **dict.fromkeys(
        ("HOWLONG", "HOWHOT", "COREDOSE", "THINGH", "SLABRANGE"),
        "it needs Python's solvers and words",
    ),
    "SLABEXPLAIN": "its sentences are made in Python",
    "SLABPROP": "its list of materials is kept in Python",
    "HCONV": "its words and its fluids are read in Python",
    "SLABUNIT": "its units are read in Python",
    "SLABCHECK": "its checks are kept in Python",
    "SLABWHY": "a LAMBDA's errors carry no reason",
}
