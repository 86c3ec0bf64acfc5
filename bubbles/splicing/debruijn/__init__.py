"""Events without a reference: de Bruijn graphs and their bubbles, as KisSplice defines them."""
