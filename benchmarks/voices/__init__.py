"""The voices beside their bare engines, and beside a human reader."""
