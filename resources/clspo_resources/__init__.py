"""Icons, example plans and the in-app guide; read them through importlib.resources."""
