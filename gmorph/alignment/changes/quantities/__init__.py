"""What differs beside the network: rate laws, rules, events and values."""
