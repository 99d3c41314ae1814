"""Why a schedule is as it is: proofs of lateness, the hours that cure it, and what other choices would cost."""
