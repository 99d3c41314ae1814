"""The dialogs of the window itself: the solver's settings, the guide and About."""
