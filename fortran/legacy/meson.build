# UND, F107, PERMAT and OBRMAT as external procedures.
