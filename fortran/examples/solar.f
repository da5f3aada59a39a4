C     THE MAIN PROGRAM OF RD 50-25645.120-85, APPENDIX 1, CLAUSE 2.4.
C         gfortran solar.f -latmo_legacy -o solar
C         ./solar < solar.deck
C     CYRILLIC NAMES ARE TRANSLITERATED. THE SCAN LACKS THE PROGRAM'S
C     NAME AND ITS END: THE CALL IS THAT OF CLAUSE 2.3.
      PROGRAM SOLAR
      DIMENSION F4(90,1), X(90,6), P(90), XT(6,90), P1(6,90), P4(6,90),
     *  P2(6,6)
      REAL INPRO
      READ 1, (F4(I,1), I=1,90)
    1 FORMAT (E16.9)
      PRINT 2, F4
    2 FORMAT ('МАССИВ ЗНАЧЕНИЙ ИНДЕКСОВ',/,
     *  10(9E13.6,/))
      READ 3, F45, INPRO, DN, DK
    3 FORMAT (E16.9)
      READ 11, KOL
   11 FORMAT (I6)
      PRINT 4, F45, INPRO, DN, DK, KOL
    4 FORMAT ('ЗНАЧ. ГОСТА F45 =', E16.9,
     *  2X, 'ИНТЕРВАЛ ПРОГН. =', E16.9,
     *  2X, 'ДАТА НАЧ. =', E16.9,
     *  /, 2X, 'ДАТА КОН. =', E16.9,
     *  2X, 'ИНТЕРВАЛ ЗАДАНИЯ F4 =', I6)
      CALL F107 (F4, F45, INPRO, DN, DK, KOL, FND4, X, P, XT, P1, P2,
     *  P4)
      PRINT 5, FND4
    5 FORMAT ('FND4 =', F10.3)
      STOP
      END
