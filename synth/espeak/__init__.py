"""eSpeak NG, which comes with the package."""
