"""The problem restated for this engine: in packs, net of stock, and with one figure as its objective."""
