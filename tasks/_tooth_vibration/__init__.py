"""Gears with S, C, tangent-arc or involute teeth: how they vibrate, and how evenly they mesh."""
