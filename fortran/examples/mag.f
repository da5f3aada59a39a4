C     THE MAIN PROGRAM OF RD 50-25645.120-85, APPENDIX 1, CLAUSE 1.5.
C         gfortran mag.f -latmo_legacy -o mag && ./mag < mag.deck
C     THE LISTING LEAVES KPN AN INTEGER HERE, THOUGH IT IS REAL IN UND.
      PROGRAM MAG
      DIMENSION KP(91), AD(30,71)
      REAL KP, KPN
      READ 9, M, K, L
    9 FORMAT (3(3X,I3))
      CALL UND (M, K, L, KP, KPN, AD)
      STOP
      END
