.MF 79-3 c f
