"""Other choices than the schedule's, tried through the evaluation."""
