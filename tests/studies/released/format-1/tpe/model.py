def f(x, n: int, kind):
    return {"y": (x - 0.3) ** 2 + n + len(kind), "z": 1 - x, "curve": [x, n]}
