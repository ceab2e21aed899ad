.EG 79-5 c f
