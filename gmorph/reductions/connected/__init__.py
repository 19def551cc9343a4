"""The search under the constraint that every merge is connected."""
