"""What every part of the window stands on: the open plan, background work, the theme and messages."""
