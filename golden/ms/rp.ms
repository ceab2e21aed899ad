.RP
