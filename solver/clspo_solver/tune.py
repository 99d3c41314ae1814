import os

_v = dict(p.split("=") for p in os.environ.get("TUNE", "").split())


def P(name: str, default: float) -> float:
    return float(_v.get(name, default))
